import type { Target } from './targets/target.ts';

export interface Measurement {
  perSecond: number;
  pushes: number[];
  errors: number;
}

/** Does the job a fixed number of times, each client starting its next when its last has ended. */
export async function load(target: Target, clients: number, jobs: number): Promise<Measurement> {
  const pushes: number[] = [];
  let errors = 0;
  let left = jobs;

  async function work(client: number): Promise<void> {
    while (left-- > 0) {
      try {
        pushes.push(...(await target.run(client)));
      } catch (error) {
        if (errors++ === 0) console.error(error);
      }
    }
  }

  const start = performance.now();
  await Promise.all(Array.from({ length: clients }, (_, client) => work(client)));
  return { perSecond: ((jobs - errors) * 1000) / (performance.now() - start), pushes, errors };
}

export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.ceil(share * sorted.length) - 1] ?? Number.NaN;
}

export const median = (values: number[]): number => percentile(values, 0.5);

export const rounded = (value: number): number => Math.round(value * 100) / 100;
