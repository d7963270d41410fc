import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { createLocalJWKSet, exportJWK, generateKeyPair, jwtVerify } from 'jose';
import * as oidc from 'openid-client';
import { expect, onTestFinished } from 'vitest';
import { addPartner } from './partner.ts';
import { UserAgent } from './user-agent.ts';

export const API = 'https://api.example.com/';
export const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
export const REFRESHING = { grant_types: ['authorization_code', 'refresh_token'] };

/** A new person, signed in to a new partner in a browser that keeps its session. */
export async function signedIn(server, { metadata, params, details, confirmation } = {}) {
  const [partner, person] = await Promise.all([
    addPartner(server, metadata),
    server.addPerson(details),
  ]);
  const agent = new UserAgent();
  const tokens = await partner.signIn(person.phone, params, agent, confirmation);
  return { partner, config: partner.config, person, phone: person.phone, agent, tokens };
}

/** The tokens that a browser's session gives a partner, with no page on the way. */
export async function bySession(partner, agent, params) {
  const { page, redeem } = await partner.begin(params, agent);
  expect(page.location, 'a redirect to the partner').toBeDefined();
  return redeem(page.location);
}

export const answerOf = (page) => Object.fromEntries(page.location?.searchParams ?? []);

/** What an authorization request meets: `sign-in`, `consent`, `code`, or the partner's error. */
export async function outcomeOf(partner, params, agent) {
  const { page } = await partner.begin(params, agent);
  if (page.location) return answerOf(page).code ? 'code' : answerOf(page).error;
  if (page.attribute('data-operation')) return 'sign-in';
  return page.hiddenFields.ticket ? 'consent' : `error page ${page.response.status}`;
}

/** The status and error code with which a call through openid-client fails. */
export async function refusalOf(call) {
  const error = await call.then(
    () => expect.unreachable('The call succeeded.'),
    (thrown) => thrown,
  );
  if (!error.status) throw error;
  return `${error.status} ${error.error ?? error.cause[0].parameters.error}`;
}

export const userinfo = (config, tokens, options) =>
  oidc.fetchUserInfo(config, tokens.access_token, oidc.skipSubjectCheck, options);

export const publishedKeys = async (server) => (await server.fetch('/jwks')).json();

/** Verifies a token as a stranger would, with only the published keys. */
export async function verified(server, token, expected) {
  const keys = createLocalJWKSet(await publishedKeys(server));
  return jwtVerify(token, keys, { issuer: server.issuer, ...expected });
}

export async function newKey(alg = 'ES256', kid = crypto.randomUUID()) {
  const { privateKey: key, publicKey } = await generateKeyPair(alg);
  return { key, kid, jwk: { ...(await exportJWK(publicKey)), kid } };
}

/** A partner's own server, on loopback until the test ends. `answer` gives a status and a body. */
export async function listen(answer) {
  const site = createServer(async (request, response) => {
    const { url, method, headers } = request;
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const { status = 200, json, html } = (await answer({ url, method, headers, form })) ?? {};
    response.writeHead(status, { 'Content-Type': json ? 'application/json' : 'text/html' });
    response.end(json ? JSON.stringify(json) : html);
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => site.close().closeAllConnections());
  return `http://127.0.0.1:${site.address().port}`;
}
