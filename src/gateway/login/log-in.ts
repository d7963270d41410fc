import { Failure } from '../../platform/failure.ts';
import { type Limit, ledger, spend } from '../../platform/ledger.ts';
import { randomId } from '../../protocol/bytes.ts';
import { MINUTE, now } from '../../protocol/time.ts';
import { isSafe } from '../cross-site.ts';
import type { Passage } from '../passage.ts';
import { MAX_REFUSALS } from '../visit.ts';
import { Browser, loginFailed, type Page } from './browser.ts';
import type { LoginMethod, Offer } from './method.ts';
import { LOGIN_WORD, linkKey, loginLinks } from './signs.ts';

const LOGIN_SECONDS = 20;
const POLL_MS = 250;
const LOGINS: Limit = { of: 'logins to this resource', max: 20, seconds: 5 * MINUTE };

interface Found {
  page: Page;
  offer: Offer;
  link?: URL;
  witness?: string;
}

/** Looks where a person would: the start page, its login link, the page asked for, /login. */
async function find(passage: Passage, method: LoginMethod, browser: Browser): Promise<Found> {
  const { resource, addresses, request, target } = passage;
  const usual = [resource.origin, ...(isSafe(request) ? [target.href] : [])];
  const places = resource.loginPath
    ? [addresses.inner + resource.loginPath]
    : [...usual, `${addresses.inner}/login`];

  async function look(url: URL): Promise<{ page: Page; offer?: Offer }> {
    const page = await browser.open(url);
    if (page.status >= 500) throw loginFailed(`The resource answered ${page.status}.`);
    return { page, offer: method.offers(passage, page)[0] };
  }
  for (const place of new Set(places)) {
    const { page, offer } = await look(new URL(place));
    const witness = place === resource.origin ? place : undefined;
    if (offer) return { page, offer, witness };
    for (const link of loginLinks(passage, page, page.url).slice(0, 3)) {
      const next = await look(link);
      if (next.offer) return { page: next.page, offer: next.offer, link, witness };
    }
  }
  throw loginFailed(`No page with ${method.needs} was found. Set the resource's login path.`);
}

async function attempt(passage: Passage, method: LoginMethod): Promise<void> {
  const { env, visit, resource } = passage;
  await spend(env, LOGINS, visit.id);
  const browser = new Browser(passage, LOGIN_SECONDS);
  const { page, offer, link, witness } = await find(passage, method, browser);
  const landing = await offer.take(browser, page);

  const asksAgain = (next: Page): boolean =>
    method.offers(passage, next).some(({ fields }) => fields === offer.fields) ||
    (resource.signedOutText !== undefined && next.html.includes(resource.signedOutText));
  if (!landing || asksAgain(landing)) throw await visit.refused(MAX_REFUSALS);

  const key = link && LOGIN_WORD.test(linkKey(link)) ? linkKey(link) : undefined;
  const stillLinked = loginLinks(passage, landing, landing.url).some((url) => linkKey(url) === key);
  const ordinary = [new URL(resource.origin), ...(landing.redirected ? [landing.url] : [])];
  const login = {
    id: randomId(),
    at: now(),
    path: ordinary.some(({ pathname }) => pathname === page.url.pathname)
      ? undefined
      : page.url.pathname,
    fields: offer.fields,
    link: stillLinked ? undefined : key,
    witness: !link || (key && !stillLinked) ? witness : undefined,
  };
  await visit.update(() => ({ jar: browser.jar, login }));
}

/** Replaces the visit's login. Requests that need it at the same moment share one attempt. */
export async function logIn(passage: Passage, method: LoginMethod): Promise<void> {
  const { env, visit } = passage;
  const lapsed = visit.state.login?.id;
  const lock = `gateway-login:${visit.id}`;
  for (let waited = 0; waited < LOGIN_SECONDS * 1000; waited += POLL_MS) {
    const locked = await ledger.add(env, lock, LOGIN_SECONDS + 5);
    try {
      await visit.reload();
      visit.assertNotPaused();
      if (visit.state.login && visit.state.login.id !== lapsed) return;
      if (locked) return await attempt(passage, method);
    } finally {
      if (locked) await ledger.take(env, lock);
    }
    await scheduler.wait(POLL_MS);
  }
  throw new Failure(504, 'login_failed', 'Another request is still logging in to the resource.');
}
