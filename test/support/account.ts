import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { afterAll, beforeAll } from 'vitest';
import { UserAgent } from './user-agent.ts';

export const ACCOUNT = '/api/v1/account';
export const PASSWORD = 'correct horse battery';
export const VERIFIED = 'urn:scangate:acr:verified';

/** The code that a call was refused with, or "ok". */
export const outcome = (call) =>
  call.then(
    () => 'ok',
    (error) => error.code ?? error.error,
  );

export const tally = (outcomes) =>
  Object.fromEntries([...Map.groupBy(outcomes, String)].map(([name, all]) => [name, all.length]));

export const inParallel = (count, attempt) =>
  Promise.all(Array.from({ length: count }, (_, index) => attempt(index)));

export const setSetting = (server, name, value) =>
  server.admin('PUT', `/api/v1/admin/settings/${name}`, { value });

export async function signUp(server, address, phone = undefined) {
  const device = phone ?? (await server.newPhone());
  await device.startSignUp(address);
  const code = await server.codeSentTo(address.email ?? address.phone);
  const person = await device.finishSignUp({ ...address, code, deviceName: 'Test phone' });
  return { ...person, phone: device };
}

export async function linkDevice(server, phone, name = 'Second phone') {
  const second = await server.newPhone();
  const { id, qr } = await second.startLinking(name);
  await phone.confirm(await phone.scan(qr));
  await second.finishLinking(id);
  return second;
}

export async function addPasswordPerson(server, details) {
  const person = await server.addPerson(details);
  await server.admin('PUT', `/api/v1/admin/people/${person.id}/password`, { password: PASSWORD });
  return person;
}

/** A browser at a partner's password form. */
export async function passwordForm(partner, params = {}, agent = new UserAgent()) {
  const begun = await partner.begin({ method: 'password', ...params }, agent);
  const request = (fields) => ({ method: 'POST', body: new URLSearchParams(fields) });
  const urlOf = (step) => begun.page.operationUrl(`/password${step}`);
  return {
    ...begun,
    /** Follows the redirect. */
    send: (step, fields) => agent.open(urlOf(step), request(fields)),
    /** Gives only the fault that the redirect names, or "ok". */
    async attempt(step, fields) {
      const { headers } = await agent.fetch(urlOf(step), request(fields));
      return /fault=(\w+)/.exec(headers.get('Location'))?.[1] ?? 'ok';
    },
  };
}

/** A loopback server that plays a provider: it keeps each request, and answers as it is told. */
export function useProvider() {
  const provider = { url: '', requests: [], answer: () => [200, {}] };
  const server = createServer(async (request, response) => {
    const seen = { path: request.url, headers: request.headers, body: await text(request) };
    provider.requests.push(seen);
    const [status, body] = provider.answer(seen);
    response.writeHead(status).end(JSON.stringify(body));
  });
  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    provider.url = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close());
  return provider;
}

const sha256 = (data) => createHash('sha256').update(data).digest();
const [PRESENT, USER_VERIFIED, HAS_KEY] = [1, 4, 64];

/** An authenticator with one passkey, which can be made to answer as no browser would. */
export class SoftPasskey {
  #keys = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  #id = randomBytes(16);
  #userHandle;

  constructor(origin) {
    this.origin = origin;
  }

  async addTo(phone) {
    const { challenge, user, rp } = await phone.request('POST', `${ACCOUNT}/passkeys/options`);
    this.#userHandle = user.id;
    const { x, y } = this.#keys.publicKey.export({ format: 'jwk' });
    const [left, right] = [x, y].map((half) => Buffer.from(half, 'base64url'));
    const key = isoCBOR.encode(
      new Map([
        [1, 2],
        [3, -7],
        [-1, 1],
        [-2, left],
        [-3, right],
      ]),
    );
    const header = this.#header(rp.id, PRESENT | USER_VERIFIED | HAS_KEY, 0);
    const authData = Buffer.concat([header, Buffer.alloc(16), Buffer.of(0, 16), this.#id, key]);
    const attestation = new Map([
      ['fmt', 'none'],
      ['attStmt', new Map()],
      ['authData', authData],
    ]);
    const passkey = this.#credential({
      clientDataJSON: this.#clientData('webauthn.create', challenge, this.origin),
      attestationObject: isoCBOR.encode(attestation),
    });
    await phone.request('POST', `${ACCOUNT}/passkeys`, { name: 'Test passkey', passkey });
    return this;
  }

  answer({ challenge, rpId }, { origin = this.origin, verified = true, counter = 0 } = {}) {
    const authenticatorData = this.#header(rpId, PRESENT | (verified ? USER_VERIFIED : 0), counter);
    const clientDataJSON = this.#clientData('webauthn.get', challenge, origin);
    const signed = Buffer.concat([authenticatorData, sha256(clientDataJSON)]);
    const signature = sign('sha256', signed, this.#keys.privateKey);
    const userHandle = Buffer.from(this.#userHandle, 'base64url');
    return this.#credential({ authenticatorData, clientDataJSON, signature, userHandle });
  }

  #header = (rpId, flags, counter) =>
    Buffer.concat([sha256(rpId), Buffer.of(flags, 0, 0, 0, counter)]);

  #clientData = (type, challenge, origin) =>
    Buffer.from(JSON.stringify({ type, challenge, origin }));

  #credential(parts) {
    const encode = (bytes) => Buffer.from(bytes).toString('base64url');
    const response = Object.fromEntries(
      Object.entries(parts).map(([name, bytes]) => [name, encode(bytes)]),
    );
    return { id: encode(this.#id), rawId: encode(this.#id), type: 'public-key', response };
  }
}
