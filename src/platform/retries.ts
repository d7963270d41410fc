/** Seconds before each attempt. Work that outlives a response is cut off after 30 s. */
const DELAYS = [0, 2, 8];

/**
 * Repeats a delivery after an error, a 5xx or a 429. Gives the last status, or undefined when the
 * last attempt got no answer.
 */
export async function retried(send: () => Promise<number>): Promise<number | undefined> {
  let status: number | undefined;
  for (const delay of DELAYS) {
    if (delay) await scheduler.wait(delay * 1000);
    status = await send().catch(() => undefined);
    if (status && status < 500 && status !== 429) break;
  }
  return status;
}
