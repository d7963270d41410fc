import { DurableObject } from 'cloudflare:workers';
import { Database } from '../../src/platform/database.ts';
import type { Env } from '../../src/platform/env.ts';
import { Backup } from '../backup/index.ts';
import { Documents } from './documents.ts';
import { LooseCopies } from './loose-copies.ts';
import { Sharing } from './sharing.ts';

/** One person's documents. Like the Account, it is made of parts that own their tables. */
export class Wallet extends DurableObject<Env> {
  readonly #db = new Database(this.ctx.storage);
  readonly #documents = new Documents(this.#db, new LooseCopies(this.#db, this.env.DOCUMENTS));
  readonly #sharing = new Sharing(this.#db);

  get documents(): Documents {
    return this.#documents;
  }

  get backup(): Backup {
    return new Backup(this.ctx.storage, this.#db);
  }

  get sharing(): Sharing {
    return this.#sharing;
  }

  override async alarm(): Promise<void> {
    await this.#sharing.sweep();
    await this.#documents.sweep();
  }
}
