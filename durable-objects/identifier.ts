import { DurableObject } from 'cloudflare:workers';
import { directoryObject, type Env } from '../src/platform/env.ts';
import { Backup } from './backup/index.ts';

interface Ownership {
  version: 1;
  account: string;
}

const OWNERSHIP = 'ownership';

/**
 * Says which account owns one verified login, email address or number. The Directory decides who
 * gets it; this copy is what a sign-in reads.
 */
export class Identifier extends DurableObject<Env> {
  get backup(): Backup {
    return new Backup(this.ctx.storage);
  }

  owner(): string | undefined {
    return this.ctx.storage.kv.get<Ownership>(OWNERSHIP)?.account;
  }

  /** Gives the identifier to the account unless it has an owner, and returns the owner. */
  async claim(account: string): Promise<string> {
    const known = this.owner();
    if (known) return known;
    const owner = await directoryObject(this.env).claim(this.#name, account);
    if (owner === account) this.ctx.storage.kv.put<Ownership>(OWNERSHIP, { version: 1, account });
    return owner;
  }

  async release(account: string): Promise<void> {
    await directoryObject(this.env).release(this.#name, account);
    if (this.owner() === account) await this.ctx.storage.deleteAll();
  }

  get #name(): string {
    const { name } = this.ctx.id;
    if (!name) throw new Error('An Identifier must be addressed by name.');
    return name;
  }
}
