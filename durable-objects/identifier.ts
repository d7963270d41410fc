import { DurableObject } from 'cloudflare:workers';
import type { Env } from '../src/platform/env.ts';

interface Ownership {
  version: 1;
  account: string;
}

const OWNERSHIP = 'ownership';

/** Says which account owns one verified login, email address or number. */
export class Identifier extends DurableObject<Env> {
  owner(): string | undefined {
    return this.ctx.storage.kv.get<Ownership>(OWNERSHIP)?.account;
  }

  /** Gives the identifier to the account unless it has an owner, and returns the owner. */
  claim(account: string): string {
    const owner = this.owner();
    if (owner) return owner;
    this.ctx.storage.kv.put<Ownership>(OWNERSHIP, { version: 1, account });
    return account;
  }

  async release(account: string): Promise<void> {
    if (this.owner() === account) await this.ctx.storage.deleteAll();
  }
}
