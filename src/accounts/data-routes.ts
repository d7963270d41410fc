import { z } from 'zod';
import { accountObject } from '../platform/env.ts';
import { accepted } from '../platform/failure.ts';
import { type Route, route } from '../platform/http/route.ts';
import type { PersonalData } from '../platform/personal-data.ts';
import { accountHolder } from '../sessions/index.ts';

export const dataRoutes = (personalData: PersonalData[]): Route[] => [
  route({
    method: 'GET',
    path: '/api/v1/account/export',
    summary: 'Export all that is kept about the caller',
    guard: accountHolder,
    returns: z.record(z.string(), z.unknown()),
    async handle({ env, caller: { account } }) {
      const person = accepted(await accountObject(env, account).owner.active());
      const parts = personalData.map(async (part) => [part.name, await part.export(env, account)]);
      return { version: 1, person, ...Object.fromEntries(await Promise.all(parts)) };
    },
  }),
];
