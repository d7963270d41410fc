import { execFile, spawnSync } from 'node:child_process';
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

test('commands that start together install once, even after an install was killed', async () => {
  const root = await mkdtemp(join(tmpdir(), 'scangate-install-'));
  onTestFinished(() => rm(root, { recursive: true, force: true }));
  const scripts = { prepare: `node -e "fs.appendFileSync('installs', 'once')"` };
  await writeFile(join(root, 'package.json'), JSON.stringify({ type: 'module', scripts }));
  await writeFile(join(root, 'package-lock.json'), '{}');
  await writeFile(join(root, '.npmrc'), 'package-lock=false\noffline=true');
  await cp('bin/install.js', join(root, 'bin/install.js'));
  const run = () => promisify(execFile)(process.execPath, [join(root, 'bin/install.js')]);

  await Promise.all([run(), run()]);
  expect(await readFile(join(root, 'installs'), 'utf8')).toBe('once');

  await rm(join(root, 'node_modules'), { recursive: true });
  await mkdir(join(root, 'node_modules'));
  const { pid: ended } = spawnSync(process.execPath, ['--version']);
  await writeFile(join(root, 'node_modules/.scangate-installing'), String(ended));
  await run();
  expect(await readFile(join(root, 'installs'), 'utf8')).toBe('onceonce');
}, 120_000);
