import { sameSecret } from '../platform/crypto.ts';
import type { Env } from '../platform/env.ts';
import { partners } from '../platform/registry.ts';
import { digest, randomId, randomSecret } from '../protocol/bytes.ts';
import type { Partner, PartnerMetadata, PartnerView } from '../protocol/partner.ts';
import { now } from '../protocol/time.ts';
import { logoPath } from './logos.ts';
import { invalidMetadata, sectorOf } from './metadata.ts';
import { REGISTRATION_PATH } from './rules.ts';

export const usesSecret = (metadata: PartnerMetadata): boolean =>
  metadata.token_endpoint_auth_method.startsWith('client_secret');

const liveSecrets = (partner: Partner): Partner['secrets'] =>
  partner.secrets.filter(({ expiresAt }) => expiresAt === undefined || expiresAt > now());

/** Secrets are 256 random bits, so a plain hash protects them. */
export async function holdsSecret(partner: Partner, secret: string): Promise<boolean> {
  const hash = await digest(secret);
  return liveSecrets(partner).some((held) => sameSecret(held.hash, hash));
}

export function viewOf(env: Env, partner: Partner): PartnerView {
  return {
    client_id: partner.id,
    client_id_issued_at: partner.createdAt,
    ...(usesSecret(partner.metadata) && { client_secret_expires_at: 0 }),
    registration_client_uri: `${env.ISSUER}${REGISTRATION_PATH}/${partner.id}`,
    stored_logo_uri: partner.logo && env.ISSUER + logoPath(partner),
    ...partner.metadata,
  };
}

export async function createPartner(env: Env, metadata: PartnerMetadata): Promise<PartnerView> {
  const id = randomId();
  const token = randomSecret();
  const view = await save(env, {
    id,
    metadata,
    sector: (await sectorOf(metadata)) ?? id,
    secrets: [],
    registrationTokenHash: await digest(token),
    createdAt: now(),
  });
  return { ...view, registration_access_token: token };
}

/** New redirect URIs keep the old sector, so that nobody's `sub` changes by accident. */
export async function updatePartner(
  env: Env,
  partner: Partner,
  metadata: PartnerMetadata,
): Promise<PartnerView> {
  const declared = metadata.sector_identifier_uri && (await sectorOf(metadata));
  return save(env, { ...partner, metadata, sector: declared || partner.sector });
}

/** Makes a new secret. The old ones keep working for the overlap, in seconds. */
export async function rotateSecret(
  env: Env,
  partner: Partner,
  overlap: number,
): Promise<PartnerView> {
  if (!usesSecret(partner.metadata)) throw invalidMetadata('This partner uses no secret.');
  const secrets = liveSecrets(partner).map(({ hash, expiresAt = Number.POSITIVE_INFINITY }) => ({
    hash,
    expiresAt: Math.min(expiresAt, now() + overlap),
  }));
  return save(env, { ...partner, secrets });
}

/** Stores a partner, making a secret when it needs one and has none that lasts. */
async function save(env: Env, partner: Partner): Promise<PartnerView> {
  const kept = usesSecret(partner.metadata) ? liveSecrets(partner) : [];
  const lacksSecret = usesSecret(partner.metadata) && kept.every((held) => held.expiresAt);
  const secret = lacksSecret ? randomSecret() : undefined;
  const secrets = secret ? [...kept, { hash: await digest(secret) }] : kept;
  await partners.put(env, partner.id, { ...partner, secrets });
  return { ...viewOf(env, partner), client_secret: secret };
}
