import type { Backup } from '../../durable-objects/backup/index.ts';
import { accountObject, directoryObject, type Env } from '../platform/env.ts';
import { issuers } from '../platform/issuers.ts';

/** A class of object that outlives a backup, and the way to find every object of it. */
export interface LastingClass {
  /** As in wrangler.toml. A backup holds it, so it never changes. */
  name: string;
  binding: string;
  stub(env: Env, name: string): { backup: Rpc.Provider<Backup> };
  /** A page of its objects' names, in order. Without it, the one object is `deployment`. */
  names?(env: Env, after: string, limit: number): Promise<string[]>;
  /** Runs once an object is back. */
  restored?(env: Env, name: string): Promise<unknown>;
}

type Binding = {
  [Name in keyof Env]-?: Env[Name] extends { getByName(name: string): { backup: unknown } }
    ? Name
    : never;
}[keyof Env];

const lasting = (
  name: string,
  binding: Binding,
  rest: Pick<LastingClass, 'names' | 'restored'> = {},
): LastingClass => ({ name, binding, stub: (env, id) => env[binding].getByName(id), ...rest });

const accounts: LastingClass['names'] = (env, after, limit) =>
  directoryObject(env).accountIds(after, limit);

/**
 * The Directory is read first. People can join or change while the rest is read, so each restored
 * Account and Identifier tells it again what it holds.
 */
export const LASTING_CLASSES: LastingClass[] = [
  lasting('Directory', 'DIRECTORY'),
  lasting('Account', 'ACCOUNT', {
    names: accounts,
    restored: (env, id) => accountObject(env, id).owner.publish(),
  }),
  lasting('Identifier', 'IDENTIFIER', {
    names: (env, after, limit) => directoryObject(env).identifierNames(after, limit),
    async restored(env, name) {
      const owner = await env.IDENTIFIER.getByName(name).owner();
      if (owner) await directoryObject(env).claim(name, owner);
    },
  }),
  lasting('Vault', 'VAULT', { names: accounts }),
  lasting('Wallet', 'WALLET', { names: accounts }),
  lasting('Desk', 'DESK', {
    async names(env, after, limit) {
      const ids = (await issuers.list(env)).map(({ id }) => id).sort();
      return ids.filter((id) => id > after).slice(0, limit);
    },
  }),
  lasting('Authority', 'AUTHORITY'),
  lasting('Statistics', 'STATISTICS'),
  lasting('AuditLog', 'AUDIT_LOG'),
];

/** The bindings that hold something and are no source of records, each with the reason. */
export const UNCOPIED_BINDINGS = {
  KEYRING: "It travels unsealed in the backup's header, since the MASTER_KEY will differ.",
  OPERATION: 'An operation lasts minutes, and whoever began it begins again.',
  LEDGER: 'It holds only counters and single-use values, each with a short expiry.',
};
