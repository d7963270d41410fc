import { afterAll, beforeAll } from 'vitest';
import { startExample } from '../../src/cli/local/example.ts';
import { claimablePort } from '../../src/cli/local/ports.ts';

/** The example partner's site, registered with a test server. */
export function useExample(server) {
  const site = {};
  beforeAll(async () => {
    Object.assign(site, await startExample(await claimablePort(), server.state));
    await site.connect(server.local);
  });
  afterAll(() => site.stop());
  return site;
}
