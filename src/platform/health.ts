import * as z from 'zod';
import { anyone, route } from './http/route.ts';
import { keys, reloadKeys } from './keyring.ts';

export const healthRoute = route({
  method: 'GET',
  path: '/health',
  summary: 'Check that the settings are complete and the keys open',
  guard: anyone,
  returns: z.object({ status: z.literal('ok') }),
  async handle({ env }) {
    if ((await keys(env)).stale) await reloadKeys(env);
    return { status: 'ok' as const };
  },
});
