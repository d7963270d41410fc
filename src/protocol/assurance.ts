/** One thing that a level adds to holding a credential. Checks are independent of each other. */
export type AcrCheck = 'user-verification';

/** The values of `acr`. Each comes after all those that it satisfies. */
export const ACR_LEVELS = ['urn:scangate:acr:basic', 'urn:scangate:acr:verified'] as const;
export type Acr = (typeof ACR_LEVELS)[number];

export const BASIC_ACR: Acr = 'urn:scangate:acr:basic';
/** The server has just checked the person's PIN or passkey. */
export const VERIFIED_ACR: Acr = 'urn:scangate:acr:verified';

export const ACR_CHECKS: Record<Acr, AcrCheck[]> = {
  'urn:scangate:acr:basic': [],
  'urn:scangate:acr:verified': ['user-verification'],
};

export const meetsAcr = (reached: Acr, required: Acr): boolean =>
  ACR_CHECKS[required].every((check) => ACR_CHECKS[reached].includes(check));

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
