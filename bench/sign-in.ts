import { alternate, load, median, percentile, rounded } from './load.ts';
import { startFloor } from './targets/floor.ts';
import { startPeer } from './targets/peer.ts';
import { startScangate } from './targets/scangate.ts';

const CLIENTS = 8;
const ALONE = 300;

/** Sign-ins beside the floor, and beside oidc-provider. */
export async function benchSignIn(): Promise<Record<string, number>> {
  const scangate = await startScangate(CLIENTS);
  const targets = { scangate, floor: await startFloor(), peer: await startPeer(CLIENTS) };
  try {
    const rounds = await alternate(targets, {
      clients: CLIENTS,
      warmUp: 400,
      rounds: 21,
      jobs: 80,
    });
    const alone = await load(scangate, 1, ALONE);
    return {
      signInsPerSecond: rounds.perSecond('scangate'),
      floorPerSecond: rounds.perSecond('floor'),
      peerPerSecond: rounds.perSecond('peer'),
      ratioToFloor: rounds.ratio('scangate', 'floor'),
      ratioToPeer: rounds.ratio('scangate', 'peer'),
      pushP50Ms: rounded(median(alone.pushes)),
      pushP99Ms: rounded(percentile(alone.pushes, 0.99)),
      errors: rounds.errors + alone.errors,
    };
  } finally {
    await Promise.all(Object.values(targets).map((target) => target.stop()));
  }
}
