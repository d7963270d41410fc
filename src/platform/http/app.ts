import { Hono } from 'hono';
import { assertConfigured } from '../env.ts';
import { Failure, notFound } from '../failure.ts';
import { logError } from '../log.ts';
import { errorPage } from '../pages/error-page.tsx';
import { ASSETS_PATH } from '../pages/page.tsx';
import type { App, Context } from './context.ts';
import type { Route } from './route.ts';

const MAX_URL_LENGTH = 16 * 1024;

const PREFLIGHT_HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Headers': 'Authorization, Content-Type, DPoP',
  'Access-Control-Max-Age': '86400',
};

/** Mounts routes, and gives all of them the same headers and the same way of failing. */
export function createApp(routes: readonly Route[]): Hono<App> {
  const app = new Hono<App>();
  for (const route of routes) app.on(route.method, route.path, (c) => respond(c, route));

  for (const [path, served] of Map.groupBy(routes, (route) => route.path)) {
    const methods = served.map((route) => route.method).join(', ');
    if (served.some((route) => route.cors)) {
      app.options(path, (c) =>
        c.body(null, 204, { ...PREFLIGHT_HEADERS, 'Access-Control-Allow-Methods': methods }),
      );
    }
    app.all(path, (c) =>
      fail(c, new Failure(405, 'invalid_request', `Use ${methods}.`, { Allow: methods })),
    );
  }

  app.get(`${ASSETS_PATH}/*`, (c) => c.env.ASSETS.fetch(c.req.raw));
  app.notFound((c) => {
    const wantsPage = c.req.header('Accept')?.includes('text/html');
    return fail(c, notFound('There is nothing at this address.'), wantsPage);
  });
  return app;
}

async function respond(c: Context, route: Route): Promise<Response> {
  c.header('Cache-Control', 'no-store');
  c.header('X-Content-Type-Options', 'nosniff');
  if (route.cors) {
    c.header('Access-Control-Allow-Origin', '*');
    c.header('Access-Control-Expose-Headers', 'WWW-Authenticate, Retry-After');
  }
  try {
    assertConfigured(c.env);
    if (c.req.url.length > MAX_URL_LENGTH) {
      throw new Failure(414, 'too_large', `The URL is over ${MAX_URL_LENGTH} characters.`);
    }
    return await route.serve(c);
  } catch (error) {
    return fail(c, error instanceof Failure ? error : unexpected(error, route), route.page);
  }
}

function unexpected(error: unknown, route: Route): Failure {
  logError('request_failed', error, { route: `${route.method} ${route.path}` });
  // The runtime marks the errors of an object that is restarting or busy.
  if (error instanceof Error && ('retryable' in error || 'overloaded' in error)) {
    return new Failure(503, 'temporarily_unavailable', 'Storage is busy. Try again.', {
      'Retry-After': '1',
    });
  }
  return new Failure(500, 'server_error', 'Something went wrong on our side.');
}

function fail(c: Context, failure: Failure, asPage = false): Response | Promise<Response> {
  for (const [name, value] of Object.entries(failure.headers)) c.header(name, value);
  if (asPage) return errorPage(c, failure);
  return c.json({ error: failure.code, error_description: failure.message }, failure.status);
}
