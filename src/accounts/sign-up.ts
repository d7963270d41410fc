import { anyDevice, type Device } from '../devices/index.ts';
import { accountObject } from '../platform/env.ts';
import { accepted } from '../platform/failure.ts';
import { route } from '../platform/http/route.ts';
import { Enrolment, SignUpConfirmation, SignUpRequest } from '../protocol/account.ts';
import { randomId } from '../protocol/bytes.ts';
import type { Identifier } from '../protocol/identifiers.ts';
import { checkCode, sendCode } from './codes.ts';
import { enrolmentOf } from './enrolment.ts';
import { identifierObject } from './identifiers.ts';

/** A code works only on the device that asked for it. */
const challengeOf = (device: Device, email: string): string => `sign-up:${device.id}:${email}`;

export const signUpRoutes = [
  route({
    method: 'POST',
    path: '/api/v1/phone/sign-up',
    summary: 'Send a code to an address. The answer is the same whether or not it has an account',
    guard: anyDevice,
    body: SignUpRequest,
    status: 202,
    handle: ({ c, caller, body }) => sendCode(c, body.email, challengeOf(caller, body.email)),
  }),

  route({
    method: 'POST',
    path: '/api/v1/phone/sign-up/confirm',
    summary: 'Prove the address, and enrol this device as the first of its account',
    guard: anyDevice,
    body: SignUpConfirmation,
    returns: Enrolment,
    async handle({ env, caller, body }) {
      await checkCode(env, challengeOf(caller, body.email), body.code);

      const identifier: Identifier = { type: 'email', value: body.email };
      const id = await (await identifierObject(env, identifier)).claim(randomId());
      const account = accountObject(env, id);
      await account.owner.create(id, { name: body.name }, [identifier]);
      const device = { id: caller.id, publicKey: caller.publicKey, name: body.deviceName };
      return enrolmentOf(env, caller, accepted(await account.devices.enrolFirst(device)));
    },
  }),
];
