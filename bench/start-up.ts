import { gzipSync } from 'node:zlib';
import { bundleWorker } from '../src/cli/local/build.ts';
import { claimablePort } from '../src/cli/local/ports.ts';
import { startRuntime } from '../src/cli/local/runtime.ts';
import { median, rounded } from './load.ts';
import { serverCpuMs } from './server-cpu.ts';
import { scratchFolder } from './targets/target.ts';

const STARTS = 7;
const EMPTY = 'export default { fetch: () => new Response() };';

/** The CPU that workerd has used by the time it is ready to serve this script. */
async function cpuToStart(script: string): Promise<number> {
  const folder = await scratchFolder();
  const port = await claimablePort();
  const runtime = await startRuntime({
    name: 'start',
    script,
    port,
    data: folder.path,
    objects: {},
  });
  const used = [...serverCpuMs().values()].reduce((sum, ms) => sum + ms, 0);
  await runtime.dispose().then(folder.remove);
  return used;
}

/** What parsing and running the Worker's top level adds to the start of an empty one. */
export async function benchStartUp(): Promise<Record<string, number>> {
  const script = await bundleWorker('src/local/worker.ts');
  const added: number[] = [];
  while (added.length < STARTS) added.push((await cpuToStart(script)) - (await cpuToStart(EMPTY)));
  return { startUpMs: median(added), workerGzipKb: rounded(gzipSync(script).length / 1024) };
}
