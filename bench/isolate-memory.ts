import { on, once } from 'node:events';
import WebSocket from 'ws';
import type { LocalServer } from '../src/cli/local/server.ts';

const SAMPLE_INTERVAL = 2;

export interface IsolateMemory {
  /** The isolate's heap and array buffers, in MB, with whatever garbage is not yet collected. */
  now(): Promise<number>;
  /** The most that was seen while the work ran. The isolate answers only between its tasks. */
  peakDuring(work: Promise<unknown>): Promise<number>;
  close(): void;
}

/** Reads the Worker's own memory through the inspector, apart from workerd's and local R2's. */
export async function isolateMemory({ runtime }: LocalServer): Promise<IsolateMemory> {
  const socket = new WebSocket(new URL('/core:user:scangate', await runtime.getInspectorURL()));
  const messages = on(socket, 'message');
  await once(socket, 'open');
  let id = 0;

  async function now(): Promise<number> {
    socket.send(JSON.stringify({ id: ++id, method: 'Runtime.getHeapUsage' }));
    let answer: { id?: number; result: { totalSize: number; backingStorageSize: number } };
    do answer = JSON.parse(String((await messages.next()).value?.[0]));
    while (answer.id !== id);
    return (answer.result.totalSize + answer.result.backingStorageSize) / 2 ** 20;
  }

  async function peakDuring(work: Promise<unknown>): Promise<number> {
    const done = work.then(() => true);
    const pause = () => new Promise((resolve) => setTimeout(resolve, SAMPLE_INTERVAL));
    let peak = 0;
    do peak = Math.max(peak, await now());
    while (!(await Promise.race([done, pause()])));
    return peak;
  }

  return { now, peakDuring, close: () => socket.terminate() };
}
