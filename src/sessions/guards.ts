import type { Session } from '../../durable-objects/account/sessions.ts';
import type { Visitor } from '../../durable-objects/account/sign-ins.ts';
import { enrolledDevice } from '../devices/index.ts';
import { Failure } from '../platform/failure.ts';
import type { Guard } from '../platform/http/route.ts';
import { assertSameOrigin } from '../platform/http/same-origin.ts';
import { visitorOf } from './session.ts';

export const ACCOUNT_ENTRANCE = 'page:account';

/** The script of one of Scangate's own pages, in a browser that is signed in. */
export const signedInTo = (entrance: string): Guard<Visitor> => ({
  name: 'session',
  async check(c) {
    assertSameOrigin(c);
    const visitor = await visitorOf(c, entrance);
    if (!visitor) throw new Failure(401, 'not_signed_in', 'Sign in first.');
    return visitor;
  },
});

export interface AccountHolder {
  account: string;
  /** One of these two says how the person came. */
  device?: string;
  session?: Session;
}

const onAccountPage = signedInTo(ACCOUNT_ENTRANCE);

/** A person managing their own account, from their phone or on the account page. */
export const accountHolder: Guard<AccountHolder> = {
  name: 'device-or-session',
  async check(c, body) {
    if (c.req.header('Authorization')) {
      const { account, id } = await enrolledDevice.check(c, body);
      return { account, device: id };
    }
    const { person, session } = await onAccountPage.check(c, body);
    return { account: person.id, session };
  },
};
