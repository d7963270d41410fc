import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Matcher, type Template, unusable } from '../matcher.ts';
import { Queue } from '../queue.ts';
import type { Reading } from './thread.ts';

/** A distance of 0.5 between descriptors. The model's usual 0.6 lets look-alikes through. */
const FACE_THRESHOLD = 0.75;
const TIMEOUT_SECONDS = 120;

/** One less the squared distance between two descriptors. */
export function faceSimilarity(a: Template, b: Template): number {
  const [left, right] = [new Float32Array(a.buffer), new Float32Array(b.buffer)];
  let squares = 0;
  for (let index = 0; index < left.length; index++) {
    const difference = (left[index] as number) - (right[index] as number);
    squares += difference * difference;
  }
  // A template of another length gives NaN, which must not pass.
  return squares < 1 ? 1 - squares : 0;
}

/** Matches faces with face-api, whose models are loaded when the first photo comes. */
export function faceMatcher(threshold = FACE_THRESHOLD): Matcher {
  const queue = new Queue();
  let thread: Worker | undefined;

  async function stop(): Promise<void> {
    const ending = thread;
    thread = undefined;
    await ending?.terminate();
  }

  async function read(photo: Uint8Array): Promise<Reading> {
    thread ??= new Worker(new URL('./thread.ts', import.meta.url));
    thread.postMessage(photo);
    try {
      const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
      return (await once(thread, 'message', { signal }))[0];
    } catch (error) {
      await stop();
      throw error;
    }
  }

  async function template(photo: Uint8Array): Promise<Template> {
    const reading = await queue.run(() => read(photo));
    if ('fault' in reading) throw unusable(reading.fault, reading.description);
    return new Uint8Array(Float32Array.from(reading.descriptor).buffer);
  }

  return {
    threshold,
    available: async () => true,
    template,
    async compare(photo, templates) {
      const probe = await template(photo);
      return templates.map((each) => faceSimilarity(probe, each));
    },
    stop,
  };
}
