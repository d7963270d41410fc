import type { Copy, Round, StoredDocument } from '../../durable-objects/wallet/record.ts';
import {
  detachedSuite,
  personalSigner,
  type SignedFile,
  sealSigner,
  verifySignatures,
  withLibrary,
} from '../authority/index.ts';
import type { Env } from '../platform/env.ts';
import { Failure } from '../platform/failure.ts';
import type { SignatureReport } from '../protocol/signatures.ts';
import { readCopy } from './copies.ts';
import { examine } from './examining.ts';
import { PDF } from './media-type.ts';
import { copyOf } from './records.ts';

export interface Sealed extends SignedFile {
  signatures: SignatureReport[];
}

/** Changes the content in place, so that each version can be freed as soon as the next exists. */
async function signAndSeal(env: Env, copy: Copy, content: SignedFile, people: Round['signers']) {
  const library = await withLibrary((loaded) => ({ ...loaded }));
  const inside =
    copy.mediaType === PDF &&
    !content.signature &&
    (await library.conditionOf(content.file)) === 'sound';
  const suite = inside ? 'ecdsa' : await detachedSuite.read(env);
  const signers = [];
  for (const person of people) signers.push(await personalSigner(env, suite, person));
  const seal = await sealSigner(env, suite);

  if (inside) {
    for (const each of [...signers, seal]) content.file = await library.signPdf(content.file, each);
  } else {
    const earlier = content.signature;
    content.signature = await library.signDetached(content.file, signers, { seal, earlier });
  }
}

/** Gives the document with the signatures of everyone who approved it, and the seal. */
export async function sealedContent(
  env: Env,
  document: StoredDocument,
  { signers }: Round,
): Promise<Sealed> {
  const copy = copyOf(document);
  const content = await readCopy(env, copy);
  // Days may have passed since it was admitted, and a certificate may have been revoked.
  const { next } = await examine(env, signers[0]?.account ?? '', content, {
    type: document.type,
    suggestion: document.suggestion,
    invites: signers.length > 1,
    delivered: document.status === 'delivered',
  });
  if (next !== 'accept')
    await signAndSeal(env, copy, content, signers.slice(next === 'seal' ? 1 : 0));

  const { sealed, signatures } = await verifySignatures(env, content);
  if (sealed) return { ...content, signatures };
  throw new Failure(
    422,
    'not_signable',
    'The file does not verify once signed, and was left as it was.',
  );
}
