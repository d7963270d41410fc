import { load, median, rounded } from './load.ts';
import { serverCpuMs } from './server-cpu.ts';
import { startConfirmations } from './targets/confirmations.ts';
import { startScangate } from './targets/scangate.ts';
import type { Target } from './targets/target.ts';

const CLIENTS = 8;
const WARM_UP = 200;
const ROUNDS = 5;
const PER_ROUND = 100;

/** Confirmed payments beside sign-ins. One server is idle while the other works. */
export async function benchTransactions(): Promise<Record<string, number>> {
  const [signIns, confirmations] = [
    await startScangate(CLIENTS),
    await startConfirmations(CLIENTS),
  ];
  let errors = 0;

  async function round(target: Target, jobs: number): Promise<{ perSecond: number; cpu: number }> {
    const before = serverCpuMs();
    const measured = await load(target, CLIENTS, jobs);
    errors += measured.errors;
    return { perSecond: measured.perSecond, cpu: (serverCpuMs() - before) / jobs };
  }

  try {
    await round(signIns, WARM_UP);
    await round(confirmations, WARM_UP);
    const rounds = [];
    while (rounds.length < ROUNDS) {
      const signIn = await round(signIns, PER_ROUND);
      rounds.push({ signIn, ...(await round(confirmations, PER_ROUND)) });
    }
    return {
      confirmationsPerSecond: rounded(median(rounds.map(({ perSecond }) => perSecond))),
      confirmationCpuMs: rounded(median(rounds.map(({ cpu }) => cpu))),
      signInCpuMs: rounded(median(rounds.map(({ signIn }) => signIn.cpu))),
      confirmationCpuRatio: rounded(median(rounds.map(({ cpu, signIn }) => cpu / signIn.cpu))),
      errors,
    };
  } finally {
    await Promise.all([signIns.stop(), confirmations.stop()]);
  }
}
