import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { type RecordCipher, recordCipher, type TemplateRecord, type Templates } from './records.ts';

// Without secure_delete, a deleted template would stay in the file's free pages.
const SCHEMA = `
  PRAGMA secure_delete = ON;
  CREATE TABLE IF NOT EXISTS templates (subject TEXT PRIMARY KEY, record BLOB NOT NULL)`;

/** Everyone's templates: encrypted in one SQLite file, and open in memory for searching. */
export class Gallery {
  readonly #db: DatabaseSync;
  readonly #cipher: RecordCipher;
  readonly #open = new Map<string, Templates>();

  constructor(folder: string, secret: string) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#cipher = recordCipher(secret);
    this.#db = new DatabaseSync(join(folder, 'templates.sqlite'));
    this.#db.exec(SCHEMA);
    for (const row of this.#db.prepare('SELECT record FROM templates').all()) {
      const record = this.#cipher.open(row.record as Uint8Array);
      if (!record) {
        this.#db.close();
        throw new Error(`The templates in ${folder} are damaged, or were kept under another key.`);
      }
      this.#open.set(record.subject, record.templates);
    }
  }

  get subjects(): ReadonlyMap<string, Templates> {
    return this.#open;
  }

  /** Stores all the records, or none. */
  put(records: TemplateRecord[]): void {
    const insert = this.#db.prepare('INSERT OR REPLACE INTO templates VALUES (?, ?)');
    this.#db.exec('BEGIN');
    try {
      for (const record of records) insert.run(record.subject, this.#cipher.seal(record));
      this.#db.exec('COMMIT');
    } finally {
      if (this.#db.isTransaction) this.#db.exec('ROLLBACK');
    }
    for (const { subject, templates } of records) this.#open.set(subject, templates);
  }

  delete(subject: string): void {
    this.#db.prepare('DELETE FROM templates WHERE subject = ?').run(subject);
    this.#open.delete(subject);
  }

  /** The records that follow a subject, in order. */
  page(after: string, limit: number): TemplateRecord[] {
    return this.#db
      .prepare('SELECT subject FROM templates WHERE subject > ? ORDER BY subject LIMIT ?')
      .all(after, limit)
      .map((row) => String(row.subject))
      .map((subject) => ({ subject, templates: this.#open.get(subject) ?? {} }));
  }

  close(): void {
    this.#db.close();
  }
}
