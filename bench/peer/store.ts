import { DatabaseSync } from 'node:sqlite';
import type { Adapter, AdapterPayload } from 'oidc-provider';

export interface Store {
  get<Value>(model: string, id: string): Value | undefined;
  put(model: string, id: string, value: Record<string, unknown>): void;
  adapter(model: string): Adapter;
}

/** SQLite that has synced each write before it returns, as a Durable Object has before it answers. */
export function openStore(file: string): Store {
  const db = new DatabaseSync(file);
  db.exec(`
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    CREATE TABLE records (
      model TEXT, id TEXT, uid TEXT, grant_id TEXT, value TEXT, PRIMARY KEY (model, id)
    ) WITHOUT ROWID;
    CREATE INDEX by_uid ON records (uid) WHERE uid IS NOT NULL;
    CREATE INDEX by_grant ON records (grant_id) WHERE grant_id IS NOT NULL;`);
  const byId = db.prepare('SELECT value FROM records WHERE model = ? AND id = ?');
  const byUid = db.prepare('SELECT value FROM records INDEXED BY by_uid WHERE uid = ?');
  const upsert = db.prepare('INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?, ?)');
  const remove = db.prepare('DELETE FROM records WHERE model = ? AND id = ?');
  const removeGrant = db.prepare('DELETE FROM records WHERE grant_id = ?');

  const parse = (row: Record<string, unknown> | undefined) => row && JSON.parse(String(row.value));
  const get: Store['get'] = (model, id) => parse(byId.get(model, id));
  const put: Store['put'] = (model, id, value) => {
    const { uid, grantId }: AdapterPayload = value;
    upsert.run(
      model,
      id,
      (model === 'Session' && uid) || null,
      grantId ?? null,
      JSON.stringify(value),
    );
  };

  const adapter: Store['adapter'] = (model) => ({
    upsert: async (id, value) => put(model, id, value),
    find: async (id) => get<AdapterPayload>(model, id),
    findByUid: async (uid) => parse(byUid.get(uid)),
    findByUserCode: async () => undefined,
    consume: async (id) =>
      put(model, id, {
        ...get<AdapterPayload>(model, id),
        consumed: Math.floor(Date.now() / 1000),
      }),
    destroy: async (id) => void remove.run(model, id),
    revokeByGrantId: async (id) => void removeGrant.run(id),
  });
  return { get, put, adapter };
}
