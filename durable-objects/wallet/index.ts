import { DurableObject } from 'cloudflare:workers';
import { Database } from '../../src/platform/database.ts';
import type { Env } from '../../src/platform/env.ts';
import { Backup } from '../backup/index.ts';
import { Documents } from './documents.ts';
import { LooseCopies } from './loose-copies.ts';
import { Sharing } from './sharing.ts';

/** Set while an erased wallet still holds something, such as a copy that R2 has yet to delete. */
const VACATING = 'vacating';

function assemble(storage: DurableObjectStorage, env: Env) {
  const db = new Database(storage);
  const documents = new Documents(db, new LooseCopies(db, env.DOCUMENTS));
  return { db, documents, sharing: new Sharing(db) };
}

/** One person's documents. Like the Account, it is made of parts that own their tables. */
export class Wallet extends DurableObject<Env> {
  #assembled?: ReturnType<typeof assemble>;

  /** Made on first use, because assembling them creates their tables. */
  get #parts(): ReturnType<typeof assemble> {
    this.#assembled ??= assemble(this.ctx.storage, this.env);
    return this.#assembled;
  }

  get documents(): Documents {
    return this.#parts.documents;
  }

  get sharing(): Sharing {
    return this.#parts.sharing;
  }

  get backup(): Backup {
    return new Backup(this.ctx.storage, this.#parts.db);
  }

  /** Gives up the object's storage as soon as its tables are empty. Until then it is billed. */
  async vacate(): Promise<void> {
    const { documents, sharing } = this.#parts;
    if (!documents.isEmpty() || !sharing.isEmpty()) return this.ctx.storage.kv.put(VACATING, true);
    await this.ctx.storage.deleteAll();
    this.#assembled = undefined;
  }

  override async alarm(): Promise<void> {
    await this.sharing.sweep();
    await this.documents.sweep();
    if (this.ctx.storage.kv.get(VACATING)) await this.vacate();
  }
}
