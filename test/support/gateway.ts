import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { CookieJar } from 'tough-cookie';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import WebSocket from 'ws';
import { unique } from './server.ts';
import { UserAgent } from './user-agent.ts';

export const RESOURCES = '/api/v1/admin/resources';

/** An application on loopback. `seen` has the requests of the current test. */
export function useOrigin(handle) {
  const origin = { seen: [] };
  origin.server = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    const url = new URL(origin.url + incoming.url);
    // Like a real server, it does not act on a request that was broken off.
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const seen = { method, headers, url, path: incoming.url, body };
    origin.seen.push(seen);
    await handle(seen, response);
  });
  beforeAll(async () => {
    await once(origin.server.listen(0, '127.0.0.1'), 'listening');
    origin.url = `http://127.0.0.1:${origin.server.address().port}`;
  });
  beforeEach(() => {
    origin.seen = [];
  });
  afterAll(() => {
    origin.server.closeAllConnections();
    origin.server.close();
  });
  return origin;
}

export const addResource = (server, origin, settings) =>
  server.admin('POST', RESOURCES, { name: unique('app'), origin: origin.url, ...settings });

export const grant = (server, resource, person, change) =>
  server.admin('PUT', `${RESOURCES}/${resource.name}/grants/${person.login}`, change);

/** A browser at one resource's host. It sends a path exactly as it is written. */
export class Tab {
  jar = new CookieJar();

  constructor(resource, agent = new UserAgent()) {
    this.url = new URL(resource.url);
    this.agent = agent;
  }

  async #options(headers) {
    const cookie = await this.jar.getCookieString(this.url.href);
    return { headers: { host: this.url.host, cookie, ...headers } };
  }

  /** Gives the response with its body still unread. */
  async stream(path, { method = 'GET', headers, body } = {}) {
    const target = { host: '127.0.0.1', port: this.url.port, method, path, agent: false };
    const sent = request({ ...target, ...(await this.#options(headers)) }).end(body);
    const [response] = await once(sent, 'response');
    for (const set of response.headers['set-cookie'] ?? []) {
      await this.jar.setCookie(set, this.url.href);
    }
    return response;
  }

  async send(path, options) {
    const response = await this.stream(path, options);
    const bytes = await buffer(response);
    const text = bytes.toString();
    const code = /<code>(\w+)<\/code>/.exec(text)?.[1];
    return { status: response.statusCode, headers: response.headers, bytes, text, code };
  }

  async socket(path, headers = {}, protocols = []) {
    const options = await this.#options({ origin: this.url.origin, ...headers });
    const socket = new WebSocket(`ws://127.0.0.1:${this.url.port}${path}`, protocols, options);
    await once(socket, 'open');
    return socket;
  }

  /** Goes to the issuer, signs in there if a phone is given, and gives the path with the ticket. */
  async ticket(phone, path = '/', confirmation = undefined) {
    let page = await this.agent.open((await this.send(path)).headers.location);
    if (phone) {
      await phone.confirm(await phone.scan(page.qr), confirmation);
      page = await page.collect();
    }
    return page.location && page.location.pathname + page.location.search;
  }

  async signIn(...parameters) {
    return this.send(await this.ticket(...parameters));
  }
}

/** A new resource, and a new person who has a grant for it and is signed in at its host. */
export async function openResource(server, origin, settings, change = {}) {
  const resource = await addResource(server, origin, settings);
  const person = await server.addPerson();
  const usual = { login: 'owner', password: 'пароль &+%41', rights: ['read', 'write'] };
  await grant(server, resource, person, { ...usual, ...change });
  const tab = new Tab(resource);
  await tab.signIn(person.phone);
  return { resource, person, tab };
}
