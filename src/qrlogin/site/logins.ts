import { ownerOfTyped } from '../../accounts/index.ts';
import type { Env } from '../../platform/env.ts';
import type { Person } from '../../protocol/account.ts';
import { Id } from '../../protocol/fields.ts';
import { verifiedIdentifier } from '../../protocol/person.ts';
import { percentDecoded } from '../../protocol/qrlogin/index.ts';

/** ASCII that percent-decoding leaves alone. */
const READS_ONE_WAY = /^[\w.@-]+$/;

/** Starts a login that is an account's id. No identifier starts with it. */
const BY_ID = '~';

/** The login for a person's codes: their own, or their email address, or their account's id. */
export function loginOf(person: Person): string {
  const names = [verifiedIdentifier(person, 'login'), verifiedIdentifier(person, 'email')];
  return names.find((name) => name && READS_ONE_WAY.test(name)) ?? BY_ID + person.id;
}

export async function accountOfLogin(env: Env, given: string): Promise<string | undefined> {
  // A person may type an address or a number in which a plus is a plus.
  const login = percentDecoded(given.replaceAll('+', '%2B')).trim();
  if (login.startsWith(BY_ID)) return Id.safeParse(login.slice(BY_ID.length)).data;
  return ownerOfTyped(env, login);
}
