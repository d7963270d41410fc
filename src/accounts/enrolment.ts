import { anyDevice, credentialFor, type Device } from '../devices/index.ts';
import { accountObject, type Env } from '../platform/env.ts';
import { accepted, Failure } from '../platform/failure.ts';
import { route } from '../platform/http/route.ts';
import { sealer } from '../platform/sealing.ts';
import { Enrolment, EnrolRequest, type Person } from '../protocol/account.ts';
import { randomId } from '../protocol/bytes.ts';
import { printLink } from '../protocol/links.ts';
import { DAY, now } from '../protocol/time.ts';

const INVITATION_LIFETIME = 7 * DAY;

const invitations = sealer<{ account: string; id: string }>('invitation');

/** A link that enrols one device in the account. */
export async function invitationLink(env: Env, account: string): Promise<string> {
  const token = await invitations.seal(env, { account, id: randomId() }, INVITATION_LIFETIME);
  return printLink({ kind: 'enrol', issuer: env.ISSUER, token });
}

export async function enrolmentOf(env: Env, device: Device, person: Person): Promise<Enrolment> {
  return { credential: await credentialFor(env, person.id, device.id), person };
}

export const enrolmentRoutes = [
  route({
    method: 'POST',
    path: '/api/v1/phone/enrol',
    summary: 'Enrol this device by a one-time link',
    guard: anyDevice,
    body: EnrolRequest,
    returns: Enrolment,
    async handle({ env, caller, body }) {
      const invitation = await invitations.open(env, body.token);
      if (!invitation) throw new Failure(400, 'invalid_link', 'This link is wrong or has expired.');

      const { devices } = accountObject(env, invitation.account);
      const device = { id: caller.id, publicKey: caller.publicKey, name: body.deviceName };
      const expiresAt = now() + INVITATION_LIFETIME;
      const person = accepted(await devices.acceptInvitation(device, invitation.id, expiresAt));
      return enrolmentOf(env, caller, person);
    },
  }),
];
