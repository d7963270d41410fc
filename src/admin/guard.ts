import { sameSecret } from '../platform/crypto.ts';
import { Failure } from '../platform/failure.ts';
import type { Context } from '../platform/http/context.ts';
import { authorization } from '../platform/http/input.ts';
import type { Guard } from '../platform/http/route.ts';
import { assertSameOrigin } from '../platform/http/same-origin.ts';
import { digest } from '../protocol/bytes.ts';
import { HOUR, now } from '../protocol/time.ts';
import { type Visitor, visitorOf } from '../sessions/index.ts';
import { audited } from './audit.ts';

export const CONSOLE_ENTRANCE = 'page:console';
const CONSOLE_LIFETIME = 8 * HOUR;

export interface Operator {
  /** The admin who is in the console. Absent for the admin token. */
  account?: string;
}

/**
 * Someone whose phone has lately approved entering the console itself. A sign-in to a partner,
 * which a phishing page could have relayed, never opens it.
 */
export async function consoleVisitor(c: Context): Promise<Visitor | undefined> {
  const visitor = await visitorOf(c, CONSOLE_ENTRANCE);
  if (visitor?.session.entrance !== CONSOLE_ENTRANCE) return undefined;
  return now() - visitor.session.authentication.at < CONSOLE_LIFETIME ? visitor : undefined;
}

/** The admin token, or an admin in the console. Every call but a GET goes into the audit log. */
export const admin: Guard<Operator> = {
  name: 'admin',

  async check(c) {
    const given = authorization(c, 'Bearer');
    const expected = c.env.SCANGATE_ADMIN_TOKEN;
    if (given && expected && sameSecret(await digest(given), await digest(expected))) return {};

    const visitor = given ? undefined : await consoleVisitor(c);
    if (!visitor) {
      throw new Failure(401, 'invalid_token', 'Send the admin token as a bearer token.', {
        'WWW-Authenticate': given ? 'Bearer error="invalid_token"' : 'Bearer',
      });
    }
    assertSameOrigin(c);
    if (!visitor.person.roles.admin) throw new Failure(403, 'not_admin', 'You are not an admin.');
    return { account: visitor.person.id };
  },

  around: (call, answer) =>
    call.route.method === 'GET' ? answer() : audited(call, call.caller.account ?? 'token', answer),
};
