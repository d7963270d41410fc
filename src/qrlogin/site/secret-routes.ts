import { z } from 'zod';
import { admin, findPerson } from '../../admin/index.ts';
import { accountObject } from '../../platform/env.ts';
import { accepted } from '../../platform/failure.ts';
import { type Call, type Guard, type Route, route } from '../../platform/http/route.ts';
import { EnrolmentRequest, IssuedCode, SecretView } from '../../protocol/qrlogin/index.ts';
import { accountHolder } from '../../sessions/index.ts';
import { issueCode } from './enrolment.ts';
import { listSecrets } from './secrets.ts';

/** A person and an operator manage secrets alike. Only the way to the account differs. */
function manage<Caller>(
  path: string,
  guard: Guard<Caller>,
  accountOf: (call: Call<Caller, undefined, unknown>) => string | Promise<string>,
): Route[] {
  return [
    route({
      method: 'GET',
      path,
      summary: 'List the secrets with which qrLogin apps sign in',
      guard,
      returns: z.array(SecretView),
      handle: async (call) => listSecrets(call.env, await accountOf(call)),
    }),
    route({
      method: 'POST',
      path,
      summary: 'Issue a code that enrols a qrLogin app',
      guard,
      body: EnrolmentRequest,
      returns: IssuedCode,
      status: 201,
      handle: async (call) => issueCode(call.c, await accountOf(call), call.body),
    }),
    route({
      method: 'DELETE',
      path: `${path}/:secret`,
      summary: 'Revoke a qrLogin secret',
      guard,
      async handle(call) {
        const account = accountObject(call.env, await accountOf(call));
        accepted(await account.qrLogin.revoke(call.param('secret')));
      },
    }),
  ];
}

export const secretRoutes: Route[] = [
  ...manage('/api/v1/account/qrlogin-secrets', accountHolder, ({ caller }) => caller.account),
  ...manage('/api/v1/admin/people/:person/qrlogin-secrets', admin, async ({ env, param }) => {
    return (await findPerson(env, param('person'))).id;
  }),
];
