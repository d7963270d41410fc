// The defence against a relayed QR code, for the places that have no partner to ask for it.
import * as z from 'zod';
import type { Session } from '../../durable-objects/account/sessions.ts';
import type { Env } from '../platform/env.ts';
import { setting } from '../platform/settings.ts';
import { CONSOLE_ENTRANCE } from './entrances.ts';

const CHOICES = ['off', 'console', 'all'] as const;

export const sameNetworkPolicy = setting({
  name: 'require-same-network',
  about: {
    en: 'Where a phone must be on the browser’s network: the console, or also the account page, the gateway, issuers’ consoles and linking a device. People there must sign in again',
    ru: 'Где телефон должен быть в одной сети с браузером: в консоли или также на странице аккаунта, в шлюзе, в консолях издателей и при привязке устройства. Там потребуется войти заново',
  },
  schema: z.enum(CHOICES),
  choices: CHOICES,
  initial: 'off',
});

export async function needsSameNetwork(env: Env, entrance?: string): Promise<boolean> {
  const policy = await sameNetworkPolicy.read(env);
  return policy === 'all' || (policy === 'console' && entrance === CONSOLE_ENTRANCE);
}

/** A session from a laxer partner, or from before the policy, must not get round it. */
export const meetsNetworkPolicy = async (
  env: Env,
  { authentication }: Session,
  entrance: string,
): Promise<boolean> =>
  authentication.safeguards.includes('same-network') || !(await needsSameNetwork(env, entrance));
