import { adminApi } from '../../src/cli/admin-api.ts';
import { claimablePort } from '../../src/cli/local/runtime.ts';
import { type LocalServer, startLocalServer } from '../../src/cli/local/server.ts';
import type { Enrolment, Invitation } from '../../src/protocol/account.ts';
import { randomId, randomSecret } from '../../src/protocol/bytes.ts';
import type { PhoneView } from '../../src/protocol/operation.ts';
import type { PartnerView } from '../../src/protocol/partner.ts';
import { call, Watcher } from '../client.ts';
import { BenchPhone, sha256 } from '../phone.ts';
import { scratchFolder, showErrors, type Target } from './target.ts';

const REDIRECT_URI = 'https://partner.example/callback';
const USER_AGENT = 'Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/150.0.0.0 Safari/537.36';

async function enrolPhone({ issuer, adminToken }: LocalServer, login: string): Promise<BenchPhone> {
  const person = { login, email: `${login}@example.com` };
  const admin = adminApi(issuer, adminToken);
  const { link } = await admin<Invitation>('POST', '/api/v1/admin/people', person);
  const phone = new BenchPhone(issuer);
  const request = { token: link.split('=')[1], deviceName: 'Bench' };
  phone.credential = (await phone.post<Enrolment>('/api/v1/phone/enrol', request)).credential;
  return phone;
}

/** From the authorization request to the tokens, in a browser that has no session. */
async function signIn(issuer: string, partner: PartnerView, phone: BenchPhone): Promise<number[]> {
  const verifier = randomSecret();
  const query = new URLSearchParams({
    client_id: partner.client_id,
    redirect_uri: REDIRECT_URI,
    response_type: 'code',
    scope: 'openid email',
    state: randomId(),
    nonce: randomId(),
    code_challenge: sha256(verifier),
    code_challenge_method: 'S256',
  });
  const page = await call(`${issuer}/authorize?${query}`, { 'user-agent': USER_AGENT });
  const browser = { cookie: page.headers['set-cookie']?.[0]?.split(';')[0] ?? '' };
  const operation = issuer + /data-operation="([^"]+)"/.exec(page.text)?.[1];
  const watcher = new Watcher(`${operation}/socket`, browser);
  await watcher.heard('new');

  const scanSent = performance.now();
  const token = /#scan=([\w-]+)/.exec(page.text)?.[1];
  const { id, prompt } = await phone.post<PhoneView>('/api/v1/phone/scan', { token });
  const scanned = (await watcher.heard('scanned')) - scanSent;

  const confirmSent = performance.now();
  await phone.post(`/api/v1/phone/operations/${id}/confirm`, { digest: sha256(prompt) });
  const confirmed = (await watcher.heard('confirmed')) - confirmSent;

  const { headers } = await call(`${operation}/result`, browser);
  await watcher.heard('completed');
  watcher.close();

  const form = new URLSearchParams({
    grant_type: 'authorization_code',
    code: new URL(headers.location ?? '').searchParams.get('code') ?? '',
    redirect_uri: REDIRECT_URI,
    code_verifier: verifier,
    client_id: partner.client_id,
    client_secret: partner.client_secret ?? '',
  });
  const formType = { 'content-type': 'application/x-www-form-urlencoded' };
  const { text } = await call(`${issuer}/token`, formType, form.toString());
  if (!JSON.parse(text).id_token) throw new Error('The token response has no ID token.');
  return [scanned, confirmed];
}

export async function startScangate(clients: number): Promise<Target> {
  const folder = await scratchFolder();
  const server = await startLocalServer({
    port: await claimablePort(),
    state: folder.path,
    onLog: showErrors,
  });
  const admin = adminApi(server.issuer, server.adminToken);
  const partner = await admin<PartnerView>('POST', '/register', { redirect_uris: [REDIRECT_URI] });
  const phones = await Promise.all(
    Array.from({ length: clients }, (_, index) => enrolPhone(server, `bench${index}`)),
  );

  return {
    run: (client) => signIn(server.issuer, partner, phones[client] as BenchPhone),
    stop: () => server.stop().then(folder.remove),
  };
}
