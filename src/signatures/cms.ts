import { bytesToHex, concatBytes } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { type AsnType, type Constructed, fromBER, Utf8String } from 'asn1js';
import { ContentInfo, IssuerAndSerialNumber, SignedData, type SignerInfo } from 'pkijs';
import type { Bytes } from '../protocol/bytes.ts';
import type { SignatureFault } from '../protocol/signatures.ts';
import { Certificate } from './certificate.ts';
import * as der from './der.ts';
import { type Digests, isKnownDigest } from './digests.ts';
import { type Signer, signatureAlgorithm, signedBy } from './keys.ts';
import { OID } from './oids.ts';

const MAX_CERTIFICATES = 40;

/** A CMS SignedData (RFC 5652) whose content lies elsewhere. */
export interface Cms {
  certificates: Certificate[];
  signers: { der: Uint8Array; info: SignerInfo }[];
  /** A time-stamping authority's token, which says nothing of who agreed to the content. */
  isTimestamp: boolean;
  /** The bytes that it took up. */
  length: number;
}

const children = (node: AsnType | undefined): AsnType[] =>
  (node as Constructed | undefined)?.valueBlock.value ?? [];

export function parseCms(bytes: Uint8Array): Cms | undefined {
  try {
    const { result, offset } = fromBER(bytes as Bytes);
    const { content, contentType } = new ContentInfo({ schema: result });
    const parts = children(content);
    const held = children(
      parts.find(({ idBlock }) => idBlock.tagClass === 3 && !idBlock.tagNumber),
    );
    const encoded = children(parts.at(-1)).map((node) => node.valueBeforeDecodeView.slice());
    const { signerInfos, encapContentInfo } = new SignedData({ schema: content });
    if (contentType !== OID.signedData || held.length > MAX_CERTIFICATES) return undefined;
    return {
      certificates: held.map((node) => new Certificate(node.valueBeforeDecodeView.slice())),
      signers: signerInfos.map((info, index) => ({ info, der: encoded[index] as Bytes })),
      isTimestamp: encapContentInfo.eContentType === OID.timestampInfo,
      length: offset,
    };
  } catch {
    return undefined;
  }
}

const attribute = (id: string, value: Bytes): Bytes => der.sequence(der.oid(id), der.set(value));

const attributeOf = (info: SignerInfo, id: string) =>
  info.signedAttrs?.attributes.find(({ type }) => type === id)?.values?.[0];

/** Signers of one CMS file stand side by side, so a seal names the others in a signed attribute. */
function sealNote(others: Cms['signers']): string {
  const sorted = others.map((signer) => signer.der).sort(der.byteOrder);
  return `Seals the signatures ${bytesToHex(sha256(concatBytes(...sorted)))}`;
}

export function sealsTheOthers({ signers }: Cms, seal: SignerInfo): boolean {
  const [note] = children(attributeOf(seal, OID.contentHint));
  const others = signers.filter(({ info }) => info !== seal);
  return note instanceof Utf8String && note.getValue() === sealNote(others);
}

export interface CmsOptions {
  /** Signatures to keep. */
  earlier?: Cms;
  /** PAdES keeps the time in the PDF, and forbids it here. */
  signedAt?: number;
  seal?: boolean;
}

/** Signs content as CAdES B-B. */
export async function signCms(
  content: Digests,
  signer: Signer,
  { earlier, signedAt, seal }: CmsOptions = {},
): Promise<Bytes> {
  const own = new Certificate(signer.certificates[0] ?? new Uint8Array());
  const isGost = signer.algorithm === 'gost';
  const digest = isGost ? OID.streebog256 : OID.sha256;
  const others = earlier?.signers ?? [];
  const certificateId = der.sequence(der.sequence(der.sequence(der.octets(sha256(own.der)))));
  const hint = der.sequence(der.text(sealNote(others)), der.oid(OID.data));
  const attributes = [
    attribute(OID.contentType, der.oid(OID.data)),
    attribute(OID.messageDigest, der.octets(await content(digest))),
    attribute(OID.signingCertificate, certificateId),
    ...(signedAt ? [attribute(OID.signingTime, der.time(signedAt))] : []),
    ...(seal ? [attribute(OID.contentHint, hint)] : []),
  ].sort(der.byteOrder);

  const signerInfo = der.sequence(
    der.integer(1),
    der.sequence(own.issuer, der.serialNumber(own.serial)),
    der.sequence(der.oid(digest)),
    der.tagged(0, ...attributes),
    isGost ? der.sequence(der.oid(OID.gostKey)) : signatureAlgorithm(signer.algorithm),
    der.octets(await signer.sign(der.set(...attributes))),
  );

  const digests = new Set([digest, ...others.map(({ info }) => info.digestAlgorithm.algorithmId)]);
  const held = [...signer.certificates, ...(earlier?.certificates.map((each) => each.der) ?? [])];
  const certificates = new Map(held.map((each) => [bytesToHex(each), each]));
  const signedData = der.sequence(
    der.integer(1),
    der.set(...[...digests].map((id) => der.sequence(der.oid(id)))),
    der.sequence(der.oid(OID.data)),
    der.tagged(0, ...[...certificates.values()].sort(der.byteOrder)),
    der.set(signerInfo, ...others.map((other) => other.der)),
  );
  return der.sequence(der.oid(OID.signedData), der.tagged(0, signedData));
}

export function certificateOfSigner(cms: Cms, { sid }: SignerInfo): Certificate | undefined {
  return cms.certificates.find(({ parsed, keyId }) =>
    sid instanceof IssuerAndSerialNumber
      ? parsed.issuer.isEqual(sid.issuer) && parsed.serialNumber.isEqual(sid.serialNumber)
      : keyId && der.byteOrder(keyId, sid.valueBlock?.valueHexView ?? new Uint8Array()) === 0,
  );
}

export function signingTimeOf(info: SignerInfo): number | undefined {
  const date: Date | undefined = attributeOf(info, OID.signingTime)?.toDate?.();
  return (date && Math.floor(date.getTime() / 1000)) || undefined;
}

/** Checks the mathematics alone. Whether the certificate deserves trust is another question. */
export async function integrityFault(
  content: Digests,
  info: SignerInfo,
  certificate: Certificate,
): Promise<SignatureFault | undefined> {
  const digest = info.digestAlgorithm.algorithmId;
  if (!info.signedAttrs || !isKnownDigest(digest)) return 'unsupported';
  const stated = attributeOf(info, OID.messageDigest)?.valueBlock?.valueHexView;
  if (!stated || der.byteOrder(stated, await content(digest)) !== 0) return 'altered';

  const holds = await signedBy(certificate.parsed.subjectPublicKeyInfo, {
    data: new Uint8Array(info.signedAttrs.encodedValue),
    signature: info.signature.valueBlock.valueHexView,
    algorithm: info.signatureAlgorithm,
    digest,
  });
  return holds ? undefined : 'altered';
}
