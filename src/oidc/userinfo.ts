import { z } from 'zod';
import { words } from '../platform/http/input.ts';
import { route } from '../platform/http/route.ts';
import { accessToken } from './bearer.ts';
import { PATHS } from './paths.ts';
import { personClaims } from './person-claims.ts';

export const userinfoRoutes = (['GET', 'POST'] as const).map((method) =>
  route({
    method,
    path: PATHS.userinfo,
    summary: 'Read the claims about the person',
    cors: true,
    guard: accessToken('openid'),
    returns: z.looseObject({ sub: z.string() }),
    handle: ({ caller: { claims, grant } }) => ({
      ...(grant && personClaims(grant, words(claims.scope), 'userinfo')),
      sub: claims.sub,
    }),
  }),
);
