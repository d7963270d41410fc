import { type JWTPayload, SignJWT } from 'jose';
import type { SigningAlgorithm } from '../protocol/partner.ts';
import { now } from '../protocol/time.ts';
import type { Env } from './env.ts';
import { keys, type Signer } from './keyring.ts';

export interface TokenHeader {
  alg: SigningAlgorithm;
  typ: string;
}

/** The newest key whose time has come. */
export function currentSigner(signers: Signer[], alg: SigningAlgorithm): Signer {
  const candidates = signers.filter((signer) => signer.alg === alg);
  const signer = candidates.findLast(({ activatesAt }) => activatesAt <= now()) ?? candidates[0];
  if (!signer) throw new Error(`The keyring holds no ${alg} key.`);
  return signer;
}

/** Signs a JWT as the issuer. */
export async function signToken(
  env: Env,
  header: TokenHeader,
  claims: JWTPayload,
  lifetime: number,
): Promise<string> {
  const time = now();
  const { kid, key } = currentSigner((await keys(env)).signers, header.alg);
  return new SignJWT({ ...claims, iss: env.ISSUER, iat: time, exp: time + lifetime })
    .setProtectedHeader({ ...header, kid })
    .sign(key);
}
