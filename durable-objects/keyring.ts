import { DurableObject } from 'cloudflare:workers';
import { calculateJwkThumbprint, exportJWK, generateKeyPair } from 'jose';
import { deriveKey } from '../src/platform/crypto.ts';
import type { Env } from '../src/platform/env.ts';
import { isRefusal, type Refusal, refusal } from '../src/platform/failure.ts';
import type { KeyringContents, SigningKeyRecord } from '../src/platform/keyring.ts';
import { sealer } from '../src/platform/sealing.ts';
import { randomSecret } from '../src/protocol/bytes.ts';
import { SIGNING_ALGORITHMS, type SigningAlgorithm } from '../src/protocol/partner.ts';
import { DAY, now } from '../src/protocol/time.ts';

/** A replaced key stays published, since old ID tokens come back as hints. */
const RETENTION = 30 * DAY;
const CONTENTS = 'contents';

const sealed = sealer<KeyringContents>('keyring', (env) =>
  deriveKey(env.MASTER_KEY, 'seal', 'keyring'),
);

async function generate(alg: SigningAlgorithm, activatesAt: number): Promise<SigningKeyRecord> {
  const pair = await generateKeyPair(alg, { extractable: true });
  const publicKey = await exportJWK(pair.publicKey);
  const kid = await calculateJwkThumbprint(publicKey);
  return {
    kid,
    alg,
    activatesAt,
    publicKey: { ...publicKey, kid, alg, use: 'sig' },
    privateKey: await exportJWK(pair.privateKey),
  };
}

const generateAll = (activatesAt: number): Promise<SigningKeyRecord[]> =>
  Promise.all(SIGNING_ALGORITHMS.map((alg) => generate(alg, activatesAt)));

/** Whether a newer key of the same algorithm had taken over by this time. */
const replacedBy = (time: number, key: SigningKeyRecord, all: SigningKeyRecord[]): boolean =>
  all.slice(all.indexOf(key) + 1).some((next) => next.alg === key.alg && next.activatesAt <= time);

/** The deployment's root secret, salts and signing keys, sealed under `MASTER_KEY`. */
export class Keyring extends DurableObject<Env> {
  async read(): Promise<KeyringContents | Refusal> {
    // Two first readers must not make two keyrings.
    return this.ctx.blockConcurrencyWhile(() => this.#load());
  }

  /** Publishes a new key for each algorithm now, to be used after the delay. */
  async rotate(delay: number): Promise<undefined | Refusal> {
    const fresh = await generateAll(now() + delay);
    return this.#changeKeys((keys) => [...keys, ...fresh]);
  }

  /** Stops publishing a key that no longer signs, so that what it signed stops verifying. */
  async remove(kid: string): Promise<undefined | Refusal> {
    return this.#changeKeys((keys) => {
      const key = keys.find((held) => held.kid === kid);
      if (!key) return refusal(404, 'not_found', 'No signing key has this id.');
      if (key.activatesAt <= now() && !replacedBy(now(), key, keys)) {
        return refusal(409, 'key_in_use', 'This key still signs. Rotate first.');
      }
      return keys.filter((held) => held !== key);
    });
  }

  #changeKeys(
    change: (keys: SigningKeyRecord[]) => SigningKeyRecord[] | Refusal,
  ): Promise<undefined | Refusal> {
    return this.ctx.blockConcurrencyWhile(async () => {
      const contents = await this.#load();
      if (isRefusal(contents)) return contents;
      const signingKeys = change(contents.signingKeys);
      if (isRefusal(signingKeys)) return signingKeys;
      await this.#store({ ...contents, signingKeys });
      return undefined;
    });
  }

  async #load(): Promise<KeyringContents | Refusal> {
    const stored = this.ctx.storage.kv.get<string>(CONTENTS);
    if (stored === undefined) {
      const signingKeys = await generateAll(now());
      return this.#store({
        root: randomSecret(),
        subjectSalt: randomSecret(),
        nameSalt: randomSecret(),
        signingKeys,
      });
    }
    const contents = await sealed.open(this.env, stored);
    if (!contents) {
      return refusal(503, 'not_configured', 'MASTER_KEY is not the one that sealed this data.');
    }
    const signingKeys = contents.signingKeys.filter(
      (key, _, all) => !replacedBy(now() - RETENTION, key, all),
    );
    return { ...contents, signingKeys };
  }

  async #store(contents: KeyringContents): Promise<KeyringContents> {
    this.ctx.storage.kv.put(CONTENTS, await sealed.seal(this.env, contents));
    return contents;
  }
}
