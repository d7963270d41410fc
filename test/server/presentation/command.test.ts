import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useCentre } from '../../support/centre.ts';
import { scangate, scangateJson } from '../../support/cli.ts';
import { makePdf } from '../../support/documents.ts';
import { faceFile } from '../../support/faces.ts';
import { addPoliceRole, addRecipientPartner } from '../../support/presentation.ts';
import { useServer } from '../../support/server.ts';

const server = useServer(useCentre().variables);
const run = (...args) => scangateJson(server, ...args);

/** Gives the options that name the person's headless phone. */
async function addPhone(login) {
  const profile = ['--profile', join(server.state, `${login}.json`)];
  const { link } = await server.admin('POST', '/api/v1/admin/people', { login });
  await run('phone', 'scan', link, ...profile);
  return profile;
}

test('an owner presents and a recipient receives and asks for more, by command', async () => {
  const [owner, clerk] = [await addPhone('owner'), await addPhone('clerk')];
  const [scan, out] = [join(server.state, 'scan.pdf'), join(server.state, 'out')];
  const face = ['--face', await faceFile(server.state, 'owner')];
  await writeFile(scan, await makePdf());
  await run('biometric', 'enrol', '--user', 'owner', ...face);
  await run('user', 'role', 'clerk', 'recipient', '--types', 'Passport,snils,driving_license');
  const { id } = await run('doc', 'add', scan, '--type', 'passport', ...face, ...owner);
  await run('doc', 'add', scan, '--type', 'snils', ...face, ...owner);
  const { qr } = await run('doc', 'present', id, ...owner);

  expect((await scangate(server, 'phone', 'scan', qr, '--approve', ...clerk)).stderr).toMatch(
    /doc receive/,
  );
  expect(await run('phone', 'scan', qr, ...clerk)).toMatchObject({ status: 'scanned' });
  const receive = (photo) => ['doc', 'receive', qr, '--face', photo, '--out', out, ...clerk];
  const refused = await scangate(server, ...receive(await faceFile(server.state, 'stranger')));
  expect([refused.code, await readdir(out)]).toEqual([1, []]);
  expect(refused.stderr).toMatch(/face does not match/);

  const verdict = await run(...receive(await faceFile(server.state, 'ownerAgain')));
  expect(verdict).toMatchObject({ documents: [{ id, trusted: true }], askable: ['snils'] });
  expect((await readFile(join(out, 'scan.pdf'))).length).toBe(verdict.documents[0].file.size);

  const request = await run('doc', 'ask', verdict.handle, '--types', 'snils', ...clerk);
  await run('phone', 'approve', request.id, ...owner);
  await run('doc', 'collect', request.id, '--out', out, ...clerk);
  expect((await readdir(out)).sort()).toEqual(['scan (2).pdf', 'scan.pdf']);

  const spare = await run('doc', 'present', id, ...owner);
  expect((await run('doc', 'revoke', spare.id, ...owner)).status).toBe('cancelled');
  expect((await scangate(server, 'doc', 'findable', 'on', ...owner)).stderr).toMatch(
    /second sample/,
  );

  await run('doc', 'policy', id, 'never', ...owner);
  expect((await scangate(server, 'doc', 'policies', ...owner)).stdout).toMatch(`${id}  never`);
  expect((await scangate(server, 'doc', 'log', ...owner)).stdout).toMatch(
    /released +link +clerk +scan.pdf/,
  );
}, 300_000);

test('an operator gives a partner the role and takes it away, by command', async () => {
  await addPoliceRole(server);
  const desk = await addRecipientPartner(server);
  const set = await scangate(
    server,
    'recipient-partner',
    'set',
    desk.id,
    '--role',
    'traffic-police',
  );
  expect(set.stdout).toMatch(/Test Desk +traffic-police +the role's/);
  expect((await desk.rights()).types).toHaveLength(3);
  await run('recipient-partner', 'remove', desk.id);
  await expect(desk.rights()).rejects.toMatchObject({ code: 'role_required' });
}, 120_000);
