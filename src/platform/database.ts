type Row = Record<string, SqlStorageValue>;
type Parameter = string | number | boolean | null | undefined | ArrayBuffer;

const VERSIONS = 'schema-versions';

/**
 * An object's SQLite database. Queries are tagged templates, so values are always bound.
 *
 * @example
 * db.first<{ name: string }>`SELECT name FROM devices WHERE id = ${id}`;
 */
export class Database {
  readonly #storage: DurableObjectStorage;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** Runs the steps that one group of tables has not had yet. A released step never changes. */
  migrate(group: string, steps: readonly string[]): void {
    const versions = this.#storage.kv.get<Record<string, number>>(VERSIONS) ?? {};
    const pending = steps.slice(versions[group] ?? 0);
    if (pending.length === 0) return;
    this.transaction(() => {
      for (const step of pending) this.#storage.sql.exec(step);
      this.#storage.kv.put(VERSIONS, { ...versions, [group]: steps.length });
    });
  }

  all<Result extends Row>(query: TemplateStringsArray, ...values: Parameter[]): Result[] {
    const bound = values.map((value) => (typeof value === 'boolean' ? +value : (value ?? null)));
    return this.#storage.sql.exec<Result>(query.join('?'), ...bound).toArray();
  }

  first<Result extends Row>(
    query: TemplateStringsArray,
    ...values: Parameter[]
  ): Result | undefined {
    return this.all<Result>(query, ...values)[0];
  }

  run(query: TemplateStringsArray, ...values: Parameter[]): void {
    this.all(query, ...values);
  }

  transaction<Result>(work: () => Result): Result {
    return this.#storage.transactionSync(work);
  }

  /** Makes sure that the object's one alarm rings no later than this time. */
  async wakeBy(time: number): Promise<void> {
    const current = await this.#storage.getAlarm();
    if (current === null || current > time * 1000) await this.#storage.setAlarm(time * 1000);
  }
}
