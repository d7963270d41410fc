import { sameSecret } from '../platform/crypto.ts';
import { Failure } from '../platform/failure.ts';
import { authorization } from '../platform/http/input.ts';
import type { Guard } from '../platform/http/route.ts';
import { digest } from '../protocol/bytes.ts';

export const admin: Guard<undefined> = {
  name: 'admin',
  async check(c) {
    const given = authorization(c, 'Bearer');
    const expected = c.env.SCANGATE_ADMIN_TOKEN;
    if (given && expected && sameSecret(await digest(given), await digest(expected))) return;
    throw new Failure(401, 'invalid_token', 'Send the admin token as a bearer token.', {
      'WWW-Authenticate': given ? 'Bearer error="invalid_token"' : 'Bearer',
    });
  },
};
