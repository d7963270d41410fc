export interface PhoneState {
  issuer: string;
  keys: CryptoKeyPair;
  /** Present once the device is enrolled. */
  credential?: string;
  /** JSON values that features need offline. They go when the key does. */
  notes?: Record<string, unknown>;
}

/** Where a phone keeps its key. */
export interface PhoneStore {
  /** Whether the store has to export the private key to keep it. A browser's does not. */
  exportsKeys: boolean;
  load(): Promise<PhoneState | undefined>;
  save(state: PhoneState): Promise<void>;
}

/**
 * A store that lasts as long as the process, for tests.
 *
 * @example
 * const phone = await Phone.open('http://localhost:8787', memoryStore());
 */
export function memoryStore(): PhoneStore {
  let kept: PhoneState | undefined;
  return {
    exportsKeys: false,
    load: async () => kept,
    async save(state) {
      kept = state;
    },
  };
}
