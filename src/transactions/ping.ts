import { waitUntil } from 'cloudflare:workers';
import type { Env } from '../platform/env.ts';
import { logError } from '../platform/log.ts';
import { outbound } from '../platform/outbound.ts';
import { sealer } from '../platform/sealing.ts';

/** Seconds before each attempt. Work that outlives a response is cut off after 30 s. */
const DELAYS = [0, 2, 8];

interface Ping {
  endpoint: string;
  token: string;
  authRequestId: string;
}

const pings = sealer<Ping>('ping');

export const sealPing = pings.seal;

async function deliver({ endpoint, token, authRequestId }: Ping): Promise<void> {
  for (const delay of DELAYS) {
    await scheduler.wait(delay * 1000);
    const answer = await outbound(endpoint, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
      body: JSON.stringify({ auth_req_id: authRequestId }),
    }).catch(() => undefined);
    if (answer && answer.status < 500 && answer.status !== 429) return;
  }
  logError('ping_abandoned', 'The endpoint did not take it.', { host: new URL(endpoint).host });
}

/** CIBA §10.2, in the background. A partner that misses its ping can still poll. */
export async function sendPing(env: Env, sealed: string): Promise<void> {
  const ping = await pings.open(env, sealed);
  if (ping) waitUntil(deliver(ping));
}
