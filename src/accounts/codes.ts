import { environment } from '#environment';
import { sameSecret } from '../platform/crypto.ts';
import type { Env } from '../platform/env.ts';
import { Failure } from '../platform/failure.ts';
import type { Context } from '../platform/http/context.ts';
import { lastingHash } from '../platform/keyring.ts';
import { ledger, spend } from '../platform/ledger.ts';
import { networkOf } from '../platform/network.ts';
import { localeOf } from '../platform/pages/locale.ts';
import { randomDigits } from '../protocol/bytes.ts';
import { translated } from '../protocol/locale.ts';
import { HOUR, MINUTE } from '../protocol/time.ts';

const LIFETIME = 10 * MINUTE;
const TO_RECIPIENT = { of: 'messages to this address', max: 5, seconds: HOUR };
const FROM_SOURCE = { of: 'messages asked for from this network', max: 100, seconds: HOUR };
const GUESSES = { of: 'wrong codes', max: 5, seconds: LIFETIME };

const TEXT = translated({
  en: {
    subject: 'Your Scangate code',
    body: (code: string) =>
      `Your code is ${code}. It works for 10 minutes. If you did not ask for it, ignore this.`,
  },
  ru: {
    subject: 'Ваш код Scangate',
    body: (code) =>
      `Ваш код: ${code}. Он действует 10 минут. Если вы его не запрашивали, ничего не делайте.`,
  },
});

/** Sends a code that answers one challenge, such as "this device signs up with this address". */
export async function sendCode(c: Context, to: string, challenge: string): Promise<void> {
  const { env } = c;
  await spend(env, FROM_SOURCE, networkOf(environment.locate(c.req.raw).ip));
  await spend(env, TO_RECIPIENT, to);

  const code = randomDigits(6);
  await ledger.put(env, `code:${challenge}`, LIFETIME, await lastingHash(env, challenge, code));
  const { subject, body } = TEXT[localeOf(c)];
  await environment.deliver(env, { channel: 'email', to, subject, text: body(code) });
}

/** Uses up the challenge's code, or throws. */
export async function checkCode(env: Env, challenge: string, typed: string): Promise<void> {
  await spend(env, GUESSES, challenge);
  const key = `code:${challenge}`;
  const hash = await lastingHash(env, challenge, typed.replace(/[\s-]/g, ''));
  if (!sameSecret((await ledger.get(env, key)) ?? '', hash) || !(await ledger.take(env, key))) {
    throw new Failure(400, 'wrong_code', 'This code is wrong or has expired.');
  }
}
