// An app and two sites, written from the protocol's description and sharing no code with Scangate.
import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export function otpOf(line, time = Date.now() / 1000) {
  const [key, period, algorithm, digits] = line.split(';');
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(time / period)));
  const mac = createHmac(algorithm, Buffer.from(key, 'hex')).update(counter).digest();
  const number = mac.readUInt32BE(mac.at(-1) & 15) & 0x7fffffff;
  return String(number).padStart(8, '0').slice(-digits);
}

/** One account in a qrLogin app, from the text of its enrolment code. */
export class OutsideApp {
  constructor(code) {
    const [, kind, site, page, login, secret, type, sessionId] = code.split('\n');
    Object.assign(this, { kind, url: site + page, login, secret, sessionId, type: type % 100 });
  }

  async post(fields, headers = {}) {
    const all = { objectName: 'qrLogin', login: this.login, ...fields };
    const body = this.type % 2 ? new URLSearchParams(all) : JSON.stringify(all);
    const response = await fetch(this.url, { method: 'POST', body, headers });
    await response.arrayBuffer();
    return response.status;
  }

  /** Makes and posts the secret for `NU:V2`. */
  async finish(password = this.type > 2 ? randomBytes(20).toString('hex') : 'Made0nThePhone') {
    const status = await this.post({ sessionId: this.sessionId, password });
    if (status === 200)
      this.secret = this.type > 2 ? password.split(';')[0] + this.secret : password;
    return status;
  }

  password(time) {
    return this.type > 2 ? otpOf(this.secret, time) : this.secret;
  }

  signIn(code, fields = {}, headers = {}) {
    const sessionId = code.split('\n')[3];
    return this.post({ sessionId, password: this.password(), ...fields }, headers);
  }
}

export const issue = (server, person, request) =>
  server.admin('POST', `/api/v1/admin/people/${person.id}/qrlogin-secrets`, request);

/** An outside app that is ready to sign in as this person. */
export async function enrolApp(server, person, request) {
  const app = new OutsideApp((await issue(server, person, request)).qr);
  if (app.kind === 'NU:V2' && (await app.finish()) !== 200) throw new Error('Not enrolled.');
  return app;
}

const GUIDE = {
  line: (host) => `http://${host}/forum`,
  sessionId: () => randomBytes(14).toString('hex'),
  read(request, body, type) {
    const wanted = type % 2 ? 'application/x-www-form-urlencoded' : 'application/json';
    if (request.headers['content-type'] !== wanted) throw new Error('Wrong encoding.');
    return type % 2 ? Object.fromEntries(new URLSearchParams(body)) : JSON.parse(body);
  },
};

const urldecode = (value) => new URLSearchParams(`v=${value.replaceAll('&', '%26')}`).get('v');

const PLUGIN = {
  line: (host) => `${host}/forum`,
  sessionId: () => `sid=${randomBytes(14).toString('hex')}`,
  read(request, body) {
    if (!request.headers['user-agent']?.startsWith('qrLogin')) throw new Error('Wrong agent.');
    const { objectName, sessionid, login, password } = JSON.parse(body);
    return {
      objectName,
      sessionId: urldecode(sessionid),
      login: urldecode(login),
      password: urldecode(password),
    };
  },
};

/** A site on loopback that follows the `guide`, or behaves like a `plugin`. It ends with the test. */
export async function startSite(manner = 'guide', type = 2) {
  const { line, sessionId, read } = { guide: GUIDE, plugin: PLUGIN }[manner];
  const secrets = new Map();
  const sessions = new Map();
  const awaited = new Map();
  const otp = type % 100 > 2;

  function judge({ objectName, sessionId, login, password }) {
    if (objectName !== 'qrLogin') return 400;
    if (awaited.get(sessionId)?.login === login) {
      secrets.set(login, otp ? password + awaited.get(sessionId).recipe : password);
      return awaited.delete(sessionId) && 200;
    }
    if (!sessions.has(sessionId) || !secrets.has(login)) return 408;
    const secret = secrets.get(login);
    const lately = [0, 30].map((ago) => Date.now() / 1000 - ago);
    const right = otp ? lately.map((time) => otpOf(secret, time)) : [secret];
    if (!right.includes(password)) return 403;
    sessions.set(sessionId, login);
    return 200;
  }

  const server = createServer(async (request, response) => {
    const body = await readText(request);
    if (body) site.bodies.push(body);
    if (site.answer) return response.writeHead(...site.answer).end();
    try {
      const found = request.url === '/forum/qrlogin';
      response.writeHead(found ? judge(read(request, body, type)) : 404).end();
    } catch {
      response.writeHead(400).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);

  const address = line(`127.0.0.1:${server.address().port}`);
  const code = (kind, ...lines) => ['QRLOGIN', kind, address, ...lines].join('\n');
  const site = {
    address,
    secrets,
    stop,
    bodies: [],
    /** A status and headers to give in place of a verdict. */
    answer: undefined,

    accountCode(login, secret, shown = secret) {
      secrets.set(login, secret);
      return code('NU:V1', '/qrlogin', login, shown, type);
    },
    generateCode(login, recipe = otp ? ';30;SHA256;7' : '24;1;1;1') {
      const id = sessionId();
      awaited.set(id, { login, recipe });
      return code('NU:V2', '/qrlogin', login, recipe, type, id);
    },
    /** A browser at the sign-in page: its code, and who it has become. */
    visit(id = sessionId()) {
      sessions.set(id, undefined);
      return { text: code('L:V1', id), user: () => sessions.get(id) };
    },
  };
  return site;
}
