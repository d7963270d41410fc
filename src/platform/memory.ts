import { Failure } from './failure.ts';

const MB = 1024 * 1024;
/** An isolate has 128 MB for all its requests, and signing takes about three times the size of a file. */
const ROOM = 26 * MB;
/** Files this small take no turn, so that a few slow uploads cannot hold them up. */
const SMALL = MB;
const PAUSE_MS = 100;
const PAUSES = 200;
/** A request whose client has gone may be stopped without running its `finally`. */
const LEASE_MS = 120_000;

const leases = new Set<{ bytes: number; until: number }>();

function fits(bytes: number): boolean {
  let held = 0;
  for (const lease of leases) {
    if (lease.until > Date.now()) held += lease.bytes;
    else leases.delete(lease);
  }
  return held === 0 || held + bytes <= ROOM;
}

/**
 * Runs work that holds a whole file, once this isolate has room for it. After 20 seconds without
 * room it throws a 503, and the work has not begun. Calls must not be nested.
 */
export async function withRoomFor<Result>(
  bytes: number,
  work: () => Promise<Result>,
): Promise<Result> {
  if (bytes <= SMALL) return work();
  // It polls, because the runtime ends a request that waits only for another request's promise.
  for (let pauses = 0; !fits(bytes); pauses++) {
    if (pauses === PAUSES) {
      const description = 'The server is busy with other large files. Try again shortly.';
      throw new Failure(503, 'temporarily_unavailable', description, { 'Retry-After': '10' });
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  const lease = { bytes, until: Date.now() + LEASE_MS };
  leases.add(lease);
  try {
    return await work();
  } finally {
    leases.delete(lease);
  }
}
