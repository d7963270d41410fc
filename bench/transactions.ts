import { load, median, rounded } from './load.ts';
import { serverCpuMs } from './server-cpu.ts';
import { startConfirmations } from './targets/confirmations.ts';
import { startScangate } from './targets/scangate.ts';
import type { Target } from './targets/target.ts';

const CLIENTS = 8;
const WARM_UP = 200;
const ROUNDS = 12;
const PER_ROUND = 70;

/** Starts a server, and gives it with a gauge of the CPU time of its own processes. */
async function metered(
  start: (clients: number) => Promise<Target>,
): Promise<{ target: Target; cpuMs(): number }> {
  const others = serverCpuMs();
  const target = await start(CLIENTS);
  const own = [...serverCpuMs().keys()].filter((pid) => !others.has(pid));
  function cpuMs(): number {
    const all = serverCpuMs();
    return own.reduce((sum, pid) => sum + (all.get(pid) ?? 0), 0);
  }
  return { target, cpuMs };
}

/**
 * Confirmed payments beside sign-ins, in alternate rounds. Each server is metered over the whole
 * run, because it puts its objects to sleep during the other's rounds.
 */
export async function benchTransactions(): Promise<Record<string, number>> {
  const signIns = await metered(startScangate);
  const confirmations = await metered(startConfirmations);
  let errors = 0;

  /** Gives the confirmations per second. */
  async function round(jobs: number): Promise<number> {
    errors += (await load(signIns.target, CLIENTS, jobs)).errors;
    const measured = await load(confirmations.target, CLIENTS, jobs);
    errors += measured.errors;
    return measured.perSecond;
  }

  try {
    await round(WARM_UP);
    const before = { signIns: signIns.cpuMs(), confirmations: confirmations.cpuMs() };
    const rates = [];
    while (rates.length < ROUNDS) rates.push(await round(PER_ROUND));
    const signInCpuMs = (signIns.cpuMs() - before.signIns) / (ROUNDS * PER_ROUND);
    const confirmationCpuMs = (confirmations.cpuMs() - before.confirmations) / (ROUNDS * PER_ROUND);
    return {
      confirmationsPerSecond: rounded(median(rates)),
      confirmationCpuMs: rounded(confirmationCpuMs),
      signInCpuMs: rounded(signInCpuMs),
      confirmationCpuRatio: rounded(confirmationCpuMs / signInCpuMs),
      errors,
    };
  } finally {
    await Promise.all([signIns.target.stop(), confirmations.target.stop()]);
  }
}
