import { once } from 'node:events';
import { CookieJar } from 'tough-cookie';
import WebSocket from 'ws';

const CHROME_ON_WINDOWS =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) ' +
  'Chrome/150.0.0.0 Safari/537.36';

const ENTITIES = { '&amp;': '&', '&quot;': '"', '&#39;': "'", '&lt;': '<', '&gt;': '>' };
const unescaped = (text) => text?.replace(/&(?:\w+|#39);/g, (entity) => ENTITIES[entity]);

/** What a browser does short of running scripts: cookies, and redirects within one origin. */
export class UserAgent {
  jar = new CookieJar();
  headers;

  constructor(headers = {}) {
    this.headers = { 'User-Agent': CHROME_ON_WINDOWS, ...headers };
  }

  async fetch(url, init = {}) {
    const cookie = await this.jar.getCookieString(String(url));
    const headers = { ...this.headers, cookie, ...init.headers };
    const response = await fetch(url, { ...init, headers, redirect: 'manual' });
    for (const set of response.headers.getSetCookie()) await this.jar.setCookie(set, String(url));
    return response;
  }

  /** Ends at a page, or at a redirect to another origin, which is left in `location`. */
  async open(url, init) {
    const response = await this.fetch(url, init);
    const html = await response.text();
    const target = response.headers.get('Location');
    const location = target ? new URL(target, url) : undefined;
    if (location?.origin === new URL(url).origin) return this.open(location);
    return new Page(this, new URL(url), response, html, location);
  }
}

class Page {
  constructor(agent, url, response, html, location) {
    Object.assign(this, { agent, url, response, html, location });
  }

  attribute(name) {
    return unescaped(new RegExp(` ${name}="([^"]*)"`).exec(this.html)?.[1]);
  }

  get qr() {
    return this.attribute('data-qr');
  }

  get operationId() {
    return this.attribute('data-operation')?.split('/').at(-1);
  }

  operationUrl(suffix = '') {
    return new URL(this.attribute('data-operation') + suffix, this.url);
  }

  get hiddenFields() {
    const inputs = this.html.matchAll(/<input type="hidden" name="([^"]*)" value="([^"]*)"/g);
    return Object.fromEntries([...inputs].map(([, name, value]) => [name, unescaped(value)]));
  }

  /** Submits the page's first form. */
  submit(fields = {}) {
    const body = new URLSearchParams({ ...this.hiddenFields, ...fields });
    return this.agent.open(new URL(this.attribute('action'), this.url), { method: 'POST', body });
  }

  follow(text) {
    const href = new RegExp(`href="([^"]*)"[^>]*>${text}<`).exec(this.html)[1];
    return this.agent.open(new URL(unescaped(href), this.url));
  }

  async status() {
    return (await this.agent.fetch(this.operationUrl('/status'))).json();
  }

  cancel() {
    return this.agent.fetch(this.operationUrl('/cancel'), { method: 'POST' });
  }

  collect() {
    return this.agent.open(this.operationUrl('/result'));
  }

  /** Opens the operation's socket, and gathers what it says. */
  async watch(agent = this.agent, headers = {}) {
    const url = this.operationUrl('/socket');
    const cookie = await agent.jar.getCookieString(url.href);
    const socket = new WebSocket(url, { headers: { cookie, ...headers } });
    const views = [];
    socket.on('message', (data) => views.push(String(data) === 'pong' ? 'pong' : JSON.parse(data)));
    await once(socket, 'open');
    return { socket, views, statuses: () => views.map((view) => view.status) };
  }
}
