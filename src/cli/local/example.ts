import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Credentials, metadataFor, startSite } from '../../../examples/partner/site.ts';
import type { PartnerView } from '../../protocol/partner.ts';
import { ScangateError } from '../../sdk/index.ts';
import { adminApi } from '../admin-api.ts';
import type { LocalServer } from './server.ts';

export interface Example {
  url: string;
  /** Registers the site with a server. Requests to the site wait until this is done. */
  connect(server: LocalServer): Promise<void>;
  stop(): Promise<void>;
}

/** Keeps one registration across restarts, so that people keep their subjects. */
async function register(server: LocalServer, url: string, file: string): Promise<Credentials> {
  const admin = adminApi(server.issuer, server.adminToken);
  const kept: Omit<Credentials, 'issuer'> | undefined = await readFile(file, 'utf8').then(
    JSON.parse,
    () => undefined,
  );
  try {
    if (kept) {
      await admin('PATCH', `/api/v1/admin/partners/${kept.clientId}`, metadataFor(url));
      return { ...kept, issuer: server.issuer };
    }
  } catch (error) {
    if (!(error instanceof ScangateError && error.code === 'not_found')) throw error;
  }
  const partner = await admin<PartnerView>('POST', '/register', metadataFor(url));
  const made = { clientId: partner.client_id, clientSecret: partner.client_secret ?? '' };
  await writeFile(file, JSON.stringify(made), { mode: 0o600 });
  return { ...made, issuer: server.issuer };
}

/** Starts the example partner's site. */
export async function startExample(port: number, state: string): Promise<Example> {
  const credentials = Promise.withResolvers<Credentials>();
  const { url, stop } = await startSite(port, credentials.promise);
  return {
    url,
    stop,
    async connect(server) {
      credentials.resolve(await register(server, url, join(state, 'example-partner.json')));
    },
  };
}
