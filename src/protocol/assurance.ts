/** The values of `acr`, weakest first. */
export const ACR_LEVELS = ['urn:scangate:acr:basic'] as const;
export type Acr = (typeof ACR_LEVELS)[number];

export const BASIC_ACR: Acr = 'urn:scangate:acr:basic';

export const meetsAcr = (reached: Acr, required: Acr): boolean =>
  ACR_LEVELS.indexOf(reached) >= ACR_LEVELS.indexOf(required);

/** Checks against a relayed QR code that a partner can insist on. */
export type Safeguard = 'same-network' | 'number';

/** How and when a person proved who they are. */
export interface Authentication {
  account: string;
  /** The device that approved, when one did. Revoking it ends what it approved. */
  device?: string;
  /** The sign-in method, as the `method` parameter names it. */
  method: string;
  /** RFC 8176 values. */
  amr: string[];
  acr: Acr;
  safeguards: Safeguard[];
  /** Whether the browser may use this to sign in to other partners. */
  remember: boolean;
  at: number;
}
