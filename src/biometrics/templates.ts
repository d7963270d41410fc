import { callCentre, hasCentre } from '../platform/centre.ts';
import { accountObject, type Env } from '../platform/env.ts';
import { Failure } from '../platform/failure.ts';
import { lastingHash } from '../platform/keyring.ts';
import type { PersonalData } from '../platform/personal-data.ts';
import { CENTRE_CONTRACT, type TemplatePage } from '../protocol/centre.ts';

/** It comes from the keyring, so restore that before the templates. */
const transferKey = (env: Env): Promise<string> => lastingHash(env, 'template-transfer', '');

/** One page of everyone's templates, encrypted, for moving them to another centre. */
export async function exportTemplates(env: Env, after?: string): Promise<TemplatePage> {
  return callCentre(env, CENTRE_CONTRACT.export, { body: { key: await transferKey(env), after } });
}

/** Puts a page back, into any centre that runs the same models. It may be repeated. */
export async function importTemplates(env: Env, records: string[]): Promise<void> {
  await callCentre(env, CENTRE_CONTRACT.import, { body: { key: await transferKey(env), records } });
}

export const biometricData: PersonalData = {
  name: 'biometrics',

  async export(env, account) {
    const person = await accountObject(env, account).owner.read();
    return { templates: person?.identity?.modalities ?? [] };
  },

  async erase(env, account) {
    const erased = await accountObject(env, account).biometrics.withdraw();
    // Deleting the account would lose the only note of which templates are still to go.
    if (erased || !hasCentre(env)) return;
    const fault = 'The biometric centre could not delete the templates. Try again later.';
    throw new Failure(503, 'centre_unavailable', fault);
  },
};
