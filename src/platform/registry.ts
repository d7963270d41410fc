import type { Partner } from '../protocol/partner.ts';
import { Cache } from './cache.ts';
import type { Env } from './env.ts';

const CACHE_SECONDS = 5;
const VALID_ID = /^[\w.-]{1,100}$/;

export interface Registry<Entry> {
  get(env: Env, id: string): Promise<Entry | undefined>;
  put(env: Env, id: string, entry: Entry): Promise<void>;
  delete(env: Env, id: string): Promise<void>;
  list(env: Env): Promise<Entry[]>;
}

/** Read-mostly records in KV, stored as `KIND:ID` → `{ version, entry }`. */
export function registry<Entry>(kind: string): Registry<Entry> {
  type Stored = { version: 1; entry: Entry };
  const cache = new Cache<Entry>(CACHE_SECONDS);
  const prefix = `${kind}:`;

  return {
    async get(env, id) {
      if (!VALID_ID.test(id)) return undefined;
      const cached = cache.get(id);
      if (cached) return cached;
      const stored = await env.REGISTRY.get<Stored>(prefix + id, 'json');
      return stored ? cache.set(id, stored.entry) : undefined;
    },

    async put(env, id, entry) {
      await env.REGISTRY.put(prefix + id, JSON.stringify({ version: 1, entry } satisfies Stored));
      cache.set(id, entry);
    },

    async delete(env, id) {
      await env.REGISTRY.delete(prefix + id);
      cache.delete(id);
    },

    async list(env) {
      const entries: Entry[] = [];
      let cursor: string | undefined;
      do {
        // A bulk read takes at most 100 keys.
        const page = await env.REGISTRY.list({ prefix, cursor, limit: 100 });
        const names = page.keys.map((key) => key.name);
        const found = names.length ? await env.REGISTRY.get<Stored>(names, 'json') : [];
        for (const [, stored] of found) if (stored) entries.push(stored.entry);
        cursor = page.list_complete ? undefined : page.cursor;
      } while (cursor);
      return entries;
    },
  };
}

/** Here rather than in the feature, because the Account object reads it to send logout notices. */
export const partners = registry<Partner>('partner');
