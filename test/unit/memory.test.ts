import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { withRoomFor } from '../../src/platform/memory.ts';

const MB = 2 ** 20;

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Work that lasts until the test ends it. */
function hold(megabytes) {
  const { promise, resolve, reject } = Promise.withResolvers();
  const work = vi.fn(() => promise);
  const outcome = withRoomFor(megabytes * MB, work).catch((error) => error);
  return { work, outcome, end: resolve, fail: reject };
}

const begun = (...all) => all.map(({ work }) => work.mock.calls.length === 1);

test('a file waits for room, which even failed work gives back, and a small one never waits', async () => {
  const all = [hold(16), hold(10), hold(10), hold(1)];
  expect(begun(...all)).toEqual([true, true, false, true]);
  all[0].fail(new Error('failed'));
  await vi.advanceTimersByTimeAsync(100);
  expect(begun(all[2])).toEqual([true]);
  for (const { end } of all) end();
  await Promise.all(all.map(({ outcome }) => outcome));
});

test('a long wait ends in a 503, and work that was abandoned loses its room in time', async () => {
  hold(25);
  const refused = hold(25);
  await vi.advanceTimersByTimeAsync(20_000);
  expect(await refused.outcome).toMatchObject({ status: 503, headers: { 'Retry-After': '10' } });
  await vi.advanceTimersByTimeAsync(100_000);
  const later = hold(25);
  expect(begun(refused, later)).toEqual([false, true]);
  later.end();
});
