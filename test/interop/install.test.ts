import { execFile } from 'node:child_process';
import { copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

// The machine's own Node and npm, as a partner would have them, not this project's Node 24.
const PATH = process.env.PATH.split(delimiter).filter((each) => !each.includes('node_modules'));
const env = { ...process.env, PATH: PATH.join(delimiter) };
for (const name of Object.keys(env)) {
  if (/^(npm_(package|lifecycle|config_(local_prefix|allow))|NODE$|VITEST)/.test(name))
    delete env[name];
}

const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 24 })).stdout;

const TYPED = `
import { memoryStore, type Person, Phone, type Prompt } from 'scangate/sdk';
import { startScangate } from 'scangate/testing';

const phone = await Phone.open((await startScangate()).issuer, memoryStore());
export const prompt: Prompt = (await phone.scan('')).prompt;
export const person: Person = await phone.person();
// @ts-expect-error: the types are real ones
phone.scan(1);
`;

async function tarball(folder) {
  const listing = await run('.', 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, listing.trim().split('\n').at(-1));
}

test.each([
  ['the tarball', tarball],
  ['a git URL', () => `git+file://${resolve('.')}`],
])(
  "installed from %s into an empty folder, it runs a partner's own test",
  async (_, source) => {
    const folder = await mkdtemp(join(tmpdir(), 'scangate-install-'));
    onTestFinished(() => rm(folder, { recursive: true, force: true }), 120_000);
    await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
    await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', await source(folder));
    expect(await run(folder, 'npx', 'scangate', '--help')).toContain(
      'run Scangate on this machine',
    );

    await copyFile('examples/partner-test/sign-in.test.js', join(folder, 'sign-in.test.js'));
    expect(await run(folder, 'node', '--test', '--test-reporter=tap', 'sign-in.test.js')).toMatch(
      /^ok 1 /m,
    );

    await writeFile(join(folder, 'typed.ts'), TYPED);
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
    await run(
      folder,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      ...flags,
      'typed.ts',
    );
  },
  900_000,
);
