// Keeps the last admin from locking everybody out of the console by a slip.
import { directoryObject, type Env } from '../platform/env.ts';
import { Failure } from '../platform/failure.ts';
import type { Operator } from './guard.ts';

export function assertNotSelf(caller: Operator, account: string): void {
  if (caller.account !== account) return;
  throw new Failure(409, 'own_account', 'Another admin has to do this to your account.');
}

/** A suspended admin cannot open the console, and so does not count. */
export async function assertNotLastAdmin(env: Env, account: string): Promise<void> {
  const query = { search: '', role: 'admin', state: 'active', limit: 2 } as const;
  const { people: admins } = await directoryObject(env).search(query, []);
  if (admins.length !== 1 || admins[0]?.id !== account) return;
  throw new Failure(409, 'last_admin', 'You are the only admin. Give someone else the role first.');
}
