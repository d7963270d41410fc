import { admin } from '../admin/index.ts';
import { accountObject } from '../platform/env.ts';
import { route } from '../platform/http/route.ts';
import { Invitation, NewPerson } from '../protocol/account.ts';
import { randomId } from '../protocol/bytes.ts';
import { IdentifierType } from '../protocol/identifiers.ts';
import { invitationLink } from './enrolment.ts';
import { claimAll } from './identifiers.ts';

export const adminRoutes = [
  route({
    method: 'POST',
    path: '/api/v1/admin/people',
    summary: 'Add a person, whose identifiers the operator vouches for',
    guard: admin,
    body: NewPerson,
    returns: Invitation,
    status: 201,
    async handle({ env, body }) {
      const id = randomId();
      const identifiers = IdentifierType.options.flatMap((type) =>
        body[type] ? { type, value: body[type] } : [],
      );
      await claimAll(env, id, identifiers);
      await accountObject(env, id).owner.create(id, body.profile, identifiers);
      return { id, link: await invitationLink(env, id) };
    },
  }),
];
