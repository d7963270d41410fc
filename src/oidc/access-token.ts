import { jwtVerify } from 'jose';
import type { Grant } from '../../durable-objects/account/grants.ts';
import { accountObject, type Env } from '../platform/env.ts';
import { isRefusal } from '../platform/failure.ts';
import { keys } from '../platform/keyring.ts';
import { ledger } from '../platform/ledger.ts';
import { partners } from '../platform/registry.ts';
import { sealer } from '../platform/sealing.ts';
import { signToken } from '../platform/signing.ts';
import type { Partner } from '../protocol/partner.ts';
import { now } from '../protocol/time.ts';
import { acrOf } from './person-claims.ts';

const TYPE = 'at+jwt';

/** The `jti` is the grant's sealed address: unique, and meaningless to the partner. */
const addresses = sealer<[account: string, grant: string] | []>('access-token');

export interface AccessTokenContent {
  subject: string;
  scopes: string[];
  /** None means Scangate's own endpoints. */
  resources: string[];
  dpopKey?: string;
  /** Absent when the partner acts for itself. */
  grant?: Grant;
}

export interface AccessTokenClaims {
  iss: string;
  sub: string;
  aud: string | string[];
  client_id: string;
  scope?: string;
  jti: string;
  iat: number;
  exp: number;
  cnf?: { jkt: string };
}

/** An RFC 9068 access token. */
export async function signAccessToken(
  env: Env,
  partner: Partner,
  { subject, scopes, resources, dpopKey, grant }: AccessTokenContent,
): Promise<string> {
  const claims = {
    sub: subject,
    aud: resources.length > 1 ? resources : (resources[0] ?? env.ISSUER),
    client_id: partner.id,
    scope: scopes.join(' ') || undefined,
    jti: await addresses.seal(env, grant ? [grant.person.id, grant.id] : []),
    auth_time: grant?.authentication.at,
    acr: grant && acrOf(grant),
    amr: grant?.authentication.amr,
    authorization_details: grant?.access.details,
    cnf: dpopKey && { jkt: dpopKey },
  };
  const { access_token_signed_response_alg: alg, access_token_lifetime } = partner.metadata;
  return signToken(env, { alg, typ: TYPE }, claims, access_token_lifetime);
}

/** The claims of an unexpired token that Scangate signed. It may still have been revoked. */
export async function verifyAccessToken(
  env: Env,
  token: string,
): Promise<AccessTokenClaims | undefined> {
  const { verifier } = await keys(env);
  const options = { issuer: env.ISSUER, typ: TYPE, currentDate: new Date(now() * 1000) };
  const verified = await jwtVerify<AccessTokenClaims>(token, verifier, options).catch(() => {});
  return verified?.payload;
}

export interface ActiveToken {
  claims: AccessTokenClaims;
  partner: Partner;
  grant?: Grant;
}

/** A token that works right now: its partner, grant, session and account all still stand. */
export async function activeAccessToken(env: Env, token: string): Promise<ActiveToken | undefined> {
  const claims = await verifyAccessToken(env, token);
  const address = claims && (await addresses.open(env, claims.jti));
  if (!claims || !address) return undefined;

  const [partner, revoked, grant] = await Promise.all([
    partners.get(env, claims.client_id),
    ledger.get(env, `revoked:${claims.jti}`),
    address.length ? accountObject(env, address[0]).grants.read(address[1]) : undefined,
  ]);
  if (!partner || revoked !== undefined || isRefusal(grant)) return undefined;
  return { claims, partner, grant };
}

export const revokeAccessToken = (env: Env, { jti, exp }: AccessTokenClaims): Promise<void> =>
  ledger.put(env, `revoked:${jti}`, exp - now() + 1, '');
