import { RpcTarget } from 'cloudflare:workers';
import { Database, VERSIONS } from '../../src/platform/database.ts';
import { causeOf, type Refusal, refusal } from '../../src/platform/failure.ts';
import type { Cell, ObjectPage, TableRows } from '../../src/protocol/backup.ts';
import { emptyTable, readTable, tablesOf, writeRows } from './tables.ts';

/** A page ends with the row that takes it past this many characters. */
const PAGE_SIZE = 256 * 1024;

/** Where the next page begins: after a key of the key-value storage, or of a table. */
export type Position = { value: string } | { table: string; after: Cell[] };

/** JSON would quietly turn a Map, a Date or bytes into something else. */
function plainOnly(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  const isPlain =
    typeof original !== 'object' ||
    original === null ||
    Array.isArray(original) ||
    Object.getPrototypeOf(original) === Object.prototype;
  if (isPlain) return value;
  throw new Error('A lasting object may keep only JSON values in its key-value storage.');
}

/**
 * Copies all of an object's storage out and back in, whatever tables it has.
 *
 * @example
 * get backup(): Backup {
 *   return new Backup(this.ctx.storage, this.#db);
 * }
 */
export class Backup extends RpcTarget {
  readonly #storage: DurableObjectStorage;
  readonly #db: Database;

  constructor(storage: DurableObjectStorage, db = new Database(storage)) {
    super();
    this.#storage = storage;
    this.#db = db;
  }

  /** Nothing else runs while a page is read, so an object that fits in one is a snapshot. */
  async read(from?: Position): Promise<{ page: ObjectPage; next?: Position }> {
    const alarm = await this.#storage.getAlarm();
    const page: ObjectPage = { values: [], tables: [] };
    if (!from) page.first = { schema: this.#db.versions() };
    const next = this.#fill(page, from);
    if (!next) page.last = { alarm };
    return { page, next };
  }

  /** The first page replaces whatever the object held. */
  async write({ first, values, tables, last }: ObjectPage): Promise<undefined | Refusal> {
    const { kv, sql } = this.#storage;
    if (first && !this.#db.knows(first.schema)) {
      return refusal(409, 'newer_backup', 'A later version of Scangate made this backup.');
    }
    if (first) await this.#db.erase();
    try {
      this.#db.transaction(() => {
        // The rows go into the tables as they were then, and later migrations bring them up to date.
        if (first) this.#db.migrateTo(first.schema);
        if (first) for (const table of tablesOf(sql)) emptyTable(sql, table);
        for (const { key, json } of values) kv.put(key, JSON.parse(json));
        for (const rows of tables) writeRows(sql, rows);
        if (last && tablesOf(sql).length > 0) this.#db.migrateTo();
      });
    } catch (error) {
      this.#db.migrateTo();
      return refusal(422, 'unusable_record', `A record does not fit: ${causeOf(error)}.`);
    }
    if (last?.alarm) await this.#storage.setAlarm(last.alarm);
    return undefined;
  }

  #fill(page: ObjectPage, from: Position | undefined): Position | undefined {
    const { kv, sql } = this.#storage;
    const resumed = from && 'table' in from ? from : undefined;
    const startAfter = from && 'value' in from ? from.value : undefined;
    let room = PAGE_SIZE;

    for (const [key, value] of resumed ? [] : kv.list({ startAfter })) {
      if (key === VERSIONS) continue;
      const json = JSON.stringify(value, plainOnly);
      page.values.push({ key, json });
      room -= key.length + json.length;
      if (room <= 0) return { value: key };
    }

    const tables = tablesOf(sql);
    const start = resumed ? tables.findIndex(({ name }) => name === resumed.table) : 0;
    if (start < 0) throw new Error('A table was dropped while it was being backed up.');
    for (const table of tables.slice(start)) {
      const after = table.name === resumed?.table ? resumed.after : undefined;
      const { columns, rows, keyOf } = readTable(sql, table, after);
      const taken: TableRows = { name: table.name, columns, rows: [] };
      for (const row of rows) {
        if (taken.rows.push(row) === 1) page.tables.push(taken);
        room -= JSON.stringify(row).length;
        if (room <= 0) return { table: table.name, after: keyOf(row) };
      }
    }
    return undefined;
  }
}
