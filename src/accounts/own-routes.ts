import { accountObject } from '../platform/env.ts';
import { accepted } from '../platform/failure.ts';
import { route } from '../platform/http/route.ts';
import { Person } from '../protocol/account.ts';
import { accountHolder } from '../sessions/index.ts';

export const ownRoutes = [
  route({
    method: 'GET',
    path: '/api/v1/account',
    summary: "Read the caller's own account",
    guard: accountHolder,
    returns: Person,
    handle: async ({ env, caller }) =>
      accepted(await accountObject(env, caller.account).owner.active()),
  }),
];
