import type { Grant } from '../../durable-objects/account/grants.ts';
import type { Person } from '../protocol/account.ts';
import { claimsOfScopes } from '../protocol/claims.ts';
import type { IdentifierType } from '../protocol/identifiers.ts';
import { verifiedIdentifier } from '../protocol/person.ts';

function allClaims(person: Person): Record<string, unknown> {
  // Too many partners ignore email_verified, so what nobody verified is never released.
  const verified = (type: IdentifierType, claim: string) => {
    const value = verifiedIdentifier(person, type);
    return value ? { [claim]: value, [`${claim}_verified`]: true } : {};
  };
  return {
    ...person.profile,
    ...verified('email', 'email'),
    ...verified('phone', 'phone_number'),
    preferred_username: verifiedIdentifier(person, 'login'),
    updated_at: person.updatedAt,
  };
}

/** The claims about the person that these scopes, and those asked for by name, release. */
export function personClaims(
  { person, access }: Pick<Grant, 'person' | 'access'>,
  scopes: string[],
  place: 'idToken' | 'userinfo',
): Record<string, unknown> {
  const released = [...claimsOfScopes(scopes), ...access.claims[place]];
  return Object.fromEntries(
    Object.entries(allClaims(person)).filter(([name]) => released.includes(name)),
  );
}
