import type { Env } from './env.ts';

/** What a feature keeps about a person outside their Account object. */
export interface PersonalData {
  /** Its member in the person's export. */
  name: string;
  export(env: Env, account: string): Promise<unknown>;
  /** Runs before the account is deleted, and again if the deletion has to be repeated. */
  erase(env: Env, account: string): Promise<void>;
}
