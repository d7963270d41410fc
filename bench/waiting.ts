import { call } from './client.ts';
import { finishSignIn, headersOf, openSignIn, type Waiting } from './flow.ts';
import { load, percentile, rounded } from './load.ts';
import { startScangate } from './targets/scangate.ts';

const CLIENTS = 8;
const BROWSERS = 2000;

/** Opens every browser's page and socket first, and only then confirms each. */
export async function benchWaiting(): Promise<Record<string, number>> {
  const scangate = await startScangate(CLIENTS);
  const browsers: Waiting[] = [];

  async function open(): Promise<number[]> {
    browsers.push(await openSignIn(scangate));
    return [];
  }

  async function confirm(client: number): Promise<number[]> {
    const browser = browsers.shift() as Waiting;
    // The first code has gone stale by now, so the page's rotation is played too.
    const { text } = await call(`${browser.operation}/qr`, headersOf(browser.cookies));
    return finishSignIn(
      scangate,
      { ...browser, qr: JSON.parse(text).text },
      scangate.phoneOf(client),
    );
  }

  try {
    const opened = await load({ run: open }, CLIENTS, BROWSERS);
    const waitingAtOnce = browsers.length;
    const confirmed = await load({ run: confirm }, CLIENTS, waitingAtOnce);
    return {
      waitingAtOnce,
      waitingLost: confirmed.errors,
      waitingPushP99Ms: rounded(percentile(confirmed.pushes, 0.99)),
      errors: opened.errors + confirmed.errors,
    };
  } finally {
    await scangate.stop();
  }
}
