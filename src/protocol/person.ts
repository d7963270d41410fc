import type { Person } from './account.ts';
import type { IdentifierType } from './identifiers.ts';

export const verifiedIdentifier = (person: Person, type: IdentifierType): string | undefined =>
  person.identifiers.find((held) => held.type === type && held.verified)?.value;

/** What to call a person on their own screens. */
export const displayName = (person: Person): string =>
  person.profile.name ??
  verifiedIdentifier(person, 'email') ??
  person.identifiers[0]?.value ??
  person.id;
