import { adminApi } from '../src/cli/admin-api.ts';
import { utf8 } from '../src/protocol/bytes.ts';
import { importPeople, readPeopleFile } from '../src/protocol/people-file.ts';
import { IMPORT_PATH } from '../src/protocol/people-import.ts';
import { alternate } from './load.ts';
import { type ScangateTarget, startScangate } from './targets/scangate.ts';

const CLIENTS = 8;

async function withAccounts(count: number): Promise<ScangateTarget> {
  const target = await startScangate(CLIENTS);
  const admin = adminApi(target.issuer, target.server.adminToken);
  const rows = Array.from({ length: count - CLIENTS }, (_, n) => `idle${n},idle${n}@example.com`);
  const file = readPeopleFile(utf8(['login,email', ...rows].join('\n')));
  await importPeople(file, (people) => admin('POST', IMPORT_PATH, { people }));
  return target;
}

/** The cost of a sign-in among 10,000 accounts, as a multiple of that among 1,000. */
export async function benchScale(): Promise<Record<string, number>> {
  const targets = { small: await withAccounts(1000), large: await withAccounts(10_000) };
  try {
    const rounds = await alternate(targets, { clients: CLIENTS, warmUp: 200, rounds: 7, jobs: 80 });
    return { signInCostAt10000: rounds.ratio('small', 'large'), errors: rounds.errors };
  } finally {
    await Promise.all(Object.values(targets).map((target) => target.stop()));
  }
}
