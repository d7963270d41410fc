import { load, type Measurement, median, percentile, rounded } from './load.ts';
import { startFloor } from './targets/floor.ts';
import { startScangate } from './targets/scangate.ts';

const CLIENTS = 8;
const WARM_UP = 300;
const ROUNDS = 7;
const PER_ROUND = 200;
const ALONE = 300;

/** Sign-ins beside the floor. Their rounds alternate, so that a noisy machine slows both. */
export async function benchSignIn(): Promise<Record<string, number>> {
  const [floor, scangate] = [await startFloor(), await startScangate(CLIENTS)];
  try {
    const all = [await load(floor, CLIENTS, WARM_UP), await load(scangate, CLIENTS, WARM_UP)];
    const alone = await load(scangate, 1, ALONE);
    const floorAlone = await load(floor, 1, ALONE);

    const rounds: [floor: Measurement, scangate: Measurement][] = [];
    while (rounds.length < ROUNDS) {
      rounds.push([
        await load(floor, CLIENTS, PER_ROUND),
        await load(scangate, CLIENTS, PER_ROUND),
      ]);
    }
    all.push(alone, floorAlone, ...rounds.flat());

    return {
      signInsPerSecond: rounded(median(rounds.map(([, ours]) => ours.perSecond))),
      floorPerSecond: rounded(median(rounds.map(([least]) => least.perSecond))),
      ratioToFloor: rounded(
        median(rounds.map(([least, ours]) => ours.perSecond / least.perSecond)),
      ),
      pushP50Ms: rounded(median(alone.pushes)),
      pushP99Ms: rounded(percentile(alone.pushes, 0.99)),
      floorPushP99Ms: rounded(percentile(floorAlone.pushes, 0.99)),
      errors: all.reduce((sum, { errors }) => sum + errors, 0),
    };
  } finally {
    await Promise.all([floor.stop(), scangate.stop()]);
  }
}
