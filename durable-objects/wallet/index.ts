import { DurableObject } from 'cloudflare:workers';
import { Database } from '../../src/platform/database.ts';
import type { Env } from '../../src/platform/env.ts';
import { Backup } from '../backup/index.ts';
import { Documents } from './documents.ts';
import { LooseCopies } from './loose-copies.ts';
import { Sharing } from './sharing.ts';

/** Set while an erased wallet still holds something, such as a copy that R2 has yet to delete. */
const VACATING = 'vacating';

/** One person's documents. Like the Account, it is made of parts that own their tables. */
export class Wallet extends DurableObject<Env> {
  readonly #db = new Database(this.ctx.storage);
  readonly #loose = new LooseCopies(this.#db, this.env.DOCUMENTS);
  readonly #documents = new Documents(this.#db, this.#loose, () => this.#vacate());
  readonly #sharing = new Sharing(this.#db, () => this.#vacate());

  get documents(): Documents {
    return this.#documents;
  }

  get sharing(): Sharing {
    return this.#sharing;
  }

  get backup(): Backup {
    return new Backup(this.ctx.storage, this.#db);
  }

  override async alarm(): Promise<void> {
    await this.#sharing.sweep();
    await this.#documents.sweep();
    if (this.ctx.storage.kv.get(VACATING)) await this.#vacate();
  }

  /** Gives up the object's storage as soon as its tables are empty. Until then it is billed. */
  async #vacate(): Promise<void> {
    if (this.#documents.isEmpty() && this.#sharing.isEmpty()) await this.#db.erase();
    else this.ctx.storage.kv.put(VACATING, true);
  }
}
