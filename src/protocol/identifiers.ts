import { z } from 'zod';

export const Email = z
  .string()
  .max(254)
  .trim()
  .toLowerCase()
  .pipe(z.email({ pattern: z.regexes.html5Email, error: 'must be an email address' }));

export const Login = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[a-z0-9][a-z0-9._-]{0,63}$/, 'must be 1 to 64 Latin letters, digits, dots or dashes');

export const PhoneNumber = z
  .string()
  .max(32)
  .overwrite((typed) => typed.replace(/[\s().-]/g, ''))
  .regex(/^\+[1-9]\d{6,14}$/, 'must be a phone number with its country code');

export const IdentifierType = z.enum(['login', 'email', 'phone']);
export type IdentifierType = z.infer<typeof IdentifierType>;

/** Something that names one person, in its normal form. */
export const Identifier = z.object({ type: IdentifierType, value: z.string() });
export type Identifier = z.infer<typeof Identifier>;

const FORMS = { email: Email, phone: PhoneNumber, login: Login };

/** Reads what a person typed as whichever identifier it looks like. */
export function readIdentifier(typed: string): Identifier | undefined {
  for (const type of ['email', 'phone', 'login'] as const) {
    const { data: value } = FORMS[type].safeParse(typed);
    if (value) return { type, value };
  }
  return undefined;
}
