import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildAssets, bundleWorker } from '../../src/cli/local/build.ts';

/** Builds the pages and the test Worker once, for all the test files. */
export async function setup(project) {
  const folder = await mkdtemp(join(tmpdir(), 'scangate-build-'));
  const [script] = await Promise.all([bundleWorker('test/support/worker.ts'), buildAssets()]);
  await writeFile(join(folder, 'worker.js'), script);
  project.provide('worker', join(folder, 'worker.js'));
  return () => rm(folder, { recursive: true });
}
