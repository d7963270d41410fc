import { announce, wrongCode } from '../accounts/index.ts';
import { admin, findPerson } from '../admin/index.ts';
import { accountObject } from '../platform/env.ts';
import { accepted, Failure } from '../platform/failure.ts';
import { route } from '../platform/http/route.ts';
import { spend } from '../platform/ledger.ts';
import { sealer } from '../platform/sealing.ts';
import { displayName } from '../protocol/person.ts';
import { ACCOUNT_API, NewPassword, TotpConfirmation, TotpOffer } from '../protocol/security.ts';
import { HOUR, MINUTE } from '../protocol/time.ts';
import { randomTotpKey, type TotpKey, totpBase32, totpLink, totpStep } from '../protocol/totp.ts';
import { confirmedHolder } from '../sessions/index.ts';
import { setPassword } from './hashing.ts';
import { secondFactorsOf, totpKeys } from './second-factor.ts';

const CHANGES = { of: 'password changes', max: 10, seconds: HOUR };

const offers = sealer<{ account: string; key: TotpKey }>('totp-offer');

export const ownRoutes = [
  route({
    method: 'PUT',
    path: `${ACCOUNT_API}/password`,
    summary: 'Set the password, and end the other sessions that a password began',
    guard: confirmedHolder,
    body: NewPassword,
    async handle({ c, env, caller, body }) {
      if ((await secondFactorsOf(env, caller.account)).length === 0) {
        const fault = 'First add an email address, a phone number or an authenticator app.';
        throw new Failure(409, 'no_second_factor', fault);
      }
      await spend(env, CHANGES, caller.account);
      await setPassword(env, caller.account, body.password);
      await accountObject(env, caller.account).oversight.endByMethod(
        'password',
        caller.session?.id,
      );
      await announce(c, caller, { type: 'password-set' });
    },
  }),

  route({
    method: 'DELETE',
    path: `${ACCOUNT_API}/password`,
    summary: 'Remove the password, and end the other sessions that it began',
    guard: confirmedHolder,
    async handle({ c, env, caller }) {
      const { factors, oversight } = accountObject(env, caller.account);
      if (!(await factors.remove('password'))) return;
      await oversight.endByMethod('password', caller.session?.id);
      await announce(c, caller, { type: 'password-removed' });
    },
  }),

  route({
    method: 'PUT',
    path: '/api/v1/admin/people/:person/password',
    summary: "Set a person's password, and end the sessions that an earlier one began",
    guard: admin,
    body: NewPassword,
    async handle({ c, env, param, body }) {
      const { id: account } = await findPerson(env, param('person'));
      const { devices, oversight } = accountObject(env, account);
      const inUse = await devices.hasBeenUsed();
      await setPassword(env, account, body.password);
      await oversight.endByMethod('password');
      if (inUse) await announce(c, { account }, { type: 'password-set' });
    },
  }),

  route({
    method: 'POST',
    path: `${ACCOUNT_API}/totp`,
    summary: 'Make a key for an authenticator app. Nothing changes until it is confirmed',
    guard: confirmedHolder,
    returns: TotpOffer,
    async handle({ env, caller: { account } }) {
      const person = accepted(await accountObject(env, account).owner.active());
      const key = randomTotpKey();
      return {
        secret: totpBase32(key),
        link: totpLink(key, 'Scangate', displayName(person)),
        token: await offers.seal(env, { account, key }, 15 * MINUTE),
      };
    },
  }),

  route({
    method: 'PUT',
    path: `${ACCOUNT_API}/totp`,
    summary: 'Confirm an authenticator app with its first code',
    guard: confirmedHolder,
    body: TotpConfirmation,
    async handle({ c, env, caller, body }) {
      const offer = await offers.open(env, body.token);
      if (offer?.account !== caller.account) throw wrongCode();
      const step = totpStep(offer.key, body.code.replace(/[\s-]/g, ''));
      if (step === undefined) throw wrongCode();
      const { factors } = accountObject(env, caller.account);
      accepted(await factors.put('totp', await totpKeys.seal(env, offer), '', step));
      await announce(c, caller, { type: 'totp-set' });
    },
  }),

  route({
    method: 'DELETE',
    path: `${ACCOUNT_API}/totp`,
    summary: 'Remove the authenticator app',
    guard: confirmedHolder,
    async handle({ c, env, caller }) {
      const removed = await accountObject(env, caller.account).factors.remove('totp');
      if (removed) await announce(c, caller, { type: 'totp-removed' });
    },
  }),
];
