import { APP_PATH } from '../../protocol/links.ts';

/** The little of a service worker's scope that is used here; the DOM types do not have it. */
interface FetchEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

interface InstallEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

const CACHE = 'scangate-app-v1';
const APP_FILES = /^\/(?:app\/$|_sg\/)/;

async function networkFirst(request: Request, key: string): Promise<Response> {
  const cache = await caches.open(CACHE);
  try {
    const response = await fetch(request);
    if (response.ok) await cache.put(key, response.clone());
    return response;
  } catch (error) {
    const kept = await cache.match(key);
    if (kept) return kept;
    throw error;
  }
}

/** The first visit loaded before there was a worker to see it, so its files are fetched again. */
async function keepApp(): Promise<void> {
  const page = await (await networkFirst(new Request(APP_PATH), APP_PATH)).text();
  await (await caches.open(CACHE)).addAll([...new Set(page.match(/\/_sg\/[^"]+/g))]);
}

/** Lets the app open with no network. The network always comes first, so no release goes stale. */
export function serveOffline(): void {
  addEventListener('install', (event) => (event as InstallEvent).waitUntil(keepApp()));
  addEventListener('fetch', (event) => {
    const { request } = event as FetchEvent;
    const { pathname } = new URL(request.url);
    if (request.method !== 'GET' || !APP_FILES.test(pathname)) return;
    (event as FetchEvent).respondWith(networkFirst(request, pathname));
  });
}
