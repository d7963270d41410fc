import { type Authentication, BASIC_ACR } from '../../protocol/assurance.ts';
import { now } from '../../protocol/time.ts';

export const METHOD = 'qrlogin';

/** Where apps post. Every enrolled app has saved it, so it can never move. */
export const ENDPOINT_PATH = '/qrlogin';

/** All that a qrLogin message proves: no key, no device, and no safeguard against a relay. */
export const approvalOf = (account: string, amr: string[]): Authentication => ({
  account,
  method: METHOD,
  amr,
  acr: BASIC_ACR,
  safeguards: [],
  remember: true,
  at: now(),
});
