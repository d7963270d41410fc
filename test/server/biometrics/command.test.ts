import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useCentre } from '../../support/centre.ts';
import { scangate, scangateJson } from '../../support/cli.ts';
import { faceFile } from '../../support/faces.ts';
import { useServer } from '../../support/server.ts';

const server = useServer(useCentre().variables);
const run = (...words) => scangateJson(server, ...words);

test('the commands enrol a person who has only a login, and step up with their face alone', async () => {
  const profile = ['--profile', join(server.state, 'owner.json')];
  const face = async (who) => ['--face', await faceFile(server.state, who)];
  const { link } = await run('user', 'add', '--login', 'owner');
  await run('phone', 'scan', link, ...profile);

  const identity = await run('biometric', 'enrol', '--user', 'owner', ...(await face('owner')));
  expect(identity).toMatchObject({ method: 'in-person', name: 'owner', modalities: ['face'] });

  const passed = await run('biometric', 'step-up', ...(await face('ownerAgain')), ...profile);
  expect(passed.elevatedUntil).toBeGreaterThan(Date.now() / 1000);

  const wrong = await face('stranger');
  const refused = await scangate(server, 'biometric', 'step-up', ...wrong, ...profile);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('face_mismatch') });
});

test('a recipient is given types with no named role, or a named role that exists', async () => {
  await server.addPerson({ login: 'inspector' });
  const role = ['user', 'role', 'inspector', 'recipient'];
  const plain = await run(...role, '--types', 'passport, INN');
  expect(plain.roles.recipient).toEqual({ types: ['passport', 'inn'] });

  const typo = await scangate(server, ...role, '--types', 'pasport');
  expect(typo.stderr).toContain('pasport is no document type');

  const early = await scangate(server, ...role, '--role', 'traffic-police');
  expect(early.stderr).toContain('no recipient role named traffic-police');
  await run('recipient-role', 'set', 'traffic-police', '--types', 'driving-licence', '--search');
  const named = await run(...role, '--role', 'traffic-police');
  expect(named.roles.recipient).toEqual({ role: 'traffic-police' });
});
