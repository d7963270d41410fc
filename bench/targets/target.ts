import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A server under measurement. */
export interface Target {
  /** Does the job once as this client. Gives the times from a phone's request to the push, in ms. */
  run(client: number): Promise<number[]>;
  stop(): Promise<void>;
}

export async function scratchFolder(): Promise<{ path: string; remove(): Promise<void> }> {
  const path = await mkdtemp(join(tmpdir(), 'scangate-bench-'));
  return { path, remove: () => rm(path, { recursive: true, force: true }) };
}

/** Of the server's log, only the errors are worth printing. */
export function showErrors(line: string): void {
  if (!/^{"level":"(?:info|warn)"/.test(line)) console.error(line);
}
