import type { Env } from './env.ts';
import { accepted } from './failure.ts';
import { sealer } from './sealing.ts';

const MAX_RETRIES = 8;

export interface Shelf<Entry> {
  get(env: Env, account: string, key: string): Promise<Entry | undefined>;
  list(env: Env, account: string): Promise<Entry[]>;
  put(env: Env, account: string, key: string, entry: Entry): Promise<void>;
  /** Starts again if another request writes in between. In a long scramble, the last write wins. */
  update(env: Env, account: string, key: string, change: (entry?: Entry) => Entry): Promise<Entry>;
  remove(env: Env, account: string, key: string): Promise<void>;
  clear(env: Env, account: string): Promise<void>;
}

/** One feature's entries in each person's Vault object. Keys are stored in the clear. */
export function shelf<Entry>(name: string): Shelf<Entry> {
  const sealed = sealer<{ account: string; entry: Entry }>(`vault:${name}`);
  const vault = (env: Env, account: string) => env.VAULT.getByName(account);

  async function open(env: Env, account: string, text: string): Promise<Entry | undefined> {
    const content = await sealed.open(env, text);
    // The account is sealed in, so a row moved to another vault does not open there.
    return content?.account === account ? content.entry : undefined;
  }

  return {
    get: async (env, account, key) =>
      open(env, account, (await vault(env, account).read(name, key)) ?? ''),

    async list(env, account) {
      const texts = await vault(env, account).list(name);
      const entries = await Promise.all(texts.map((text) => open(env, account, text)));
      return entries.filter((entry) => entry !== undefined);
    },

    async put(env, account, key, entry) {
      const text = await sealed.seal(env, { account, entry });
      accepted(await vault(env, account).put(name, key, text));
    },

    async update(env, account, key, change) {
      for (let retries = 0; ; retries++) {
        const before = (await vault(env, account).read(name, key)) ?? '';
        const entry = change(await open(env, account, before));
        const text = await sealed.seal(env, { account, entry });
        const expected = retries < MAX_RETRIES ? before : undefined;
        if (accepted(await vault(env, account).put(name, key, text, expected))) return entry;
      }
    },

    remove: (env, account, key) => vault(env, account).remove(name, key),
    clear: (env, account) => vault(env, account).clear(name),
  };
}
