import { concatBytes } from '@noble/curves/utils.js';
import type { Copy } from '../../durable-objects/wallet/record.ts';
import type { SignedFile } from '../authority/index.ts';
import { type Env, walletObject } from '../platform/env.ts';
import { Failure } from '../platform/failure.ts';
import { sealer } from '../platform/sealing.ts';
import { type Bytes, digest, fromBase64Url, randomId, randomSecret } from '../protocol/bytes.ts';

// A copy is encrypted in segments, so that the isolate never holds the plaintext and the
// ciphertext whole at once. A segment's number is its nonce, and the index knows the length.
const SEGMENT = 1024 * 1024;
const TAG = 16;

const copyKeys = sealer<{ object: string; secret: string }>('document-key');

const damaged = (): Failure =>
  new Failure(409, 'copy_damaged', 'The stored copy is missing or has been altered.');

const importKey = (secret: string): Promise<CryptoKey> =>
  crypto.subtle.importKey('raw', fromBase64Url(secret) as Bytes, 'AES-GCM', false, [
    'encrypt',
    'decrypt',
  ]);

function segmentCipher(offset: number) {
  const iv = new Uint8Array(12);
  new DataView(iv.buffer).setUint32(8, offset / SEGMENT);
  return { name: 'AES-GCM', iv };
}

const storedLength = (length: number): number => length + Math.ceil(length / SEGMENT) * TAG;

async function encryptInto(sink: WritableStream, key: CryptoKey, head: Bytes, file: Bytes) {
  const writer = sink.getWriter();
  for (let offset = 0; offset < head.length + file.length; offset += SEGMENT) {
    const body = file.subarray(Math.max(0, offset - head.length), offset - head.length + SEGMENT);
    const segment = offset === 0 ? concatBytes(head, body) : body;
    const encrypted = await crypto.subtle.encrypt(segmentCipher(offset), key, segment);
    await writer.write(new Uint8Array(encrypted));
  }
  await writer.close();
}

/** Encrypts a file into R2 under a new key. The wallet deletes it unless a document takes it. */
export async function storeCopy(
  env: Env,
  account: string,
  mediaType: string,
  { file, signature = new Uint8Array() }: SignedFile,
): Promise<Copy> {
  const [object, secret] = [`documents/${account}/${randomId()}`, randomSecret()];
  await walletObject(env, account).documents.expect(object);

  const { readable, writable } = new FixedLengthStream(
    storedLength(signature.length + file.length),
  );
  const key = await importKey(secret);
  await Promise.all([
    env.DOCUMENTS.put(object, readable),
    encryptInto(writable, key, signature, file),
  ]);
  return {
    object,
    key: await copyKeys.seal(env, { object, secret }),
    signatureBytes: signature.length,
    mediaType,
    size: file.length,
    sha256: await digest(file),
  };
}

/** Parts a body or a copy that begins with a detached signature. */
export const splitSignature = (bytes: Bytes, signatureBytes: number): SignedFile => ({
  file: bytes.subarray(signatureBytes),
  signature: signatureBytes > 0 ? bytes.slice(0, signatureBytes) : undefined,
});

/** The file and its detached signature. Throws `copy_damaged` if any byte in R2 has changed. */
export async function readCopy(env: Env, copy: Copy): Promise<SignedFile> {
  const sealed = await copyKeys.open(env, copy.key);
  const stored = await env.DOCUMENTS.get(copy.object);
  const plain = new Uint8Array(copy.signatureBytes + copy.size);
  if (sealed?.object !== copy.object || stored?.size !== storedLength(plain.length)) {
    await stored?.body.cancel();
    throw damaged();
  }

  const key = await importKey(sealed.secret);
  const reader = stored.body.getReader({ mode: 'byob' });
  for (let offset = 0; offset < plain.length; offset += SEGMENT) {
    const length = Math.min(SEGMENT, plain.length - offset) + TAG;
    const { value } = await reader.readAtLeast(length, new Uint8Array(length));
    const segment = await crypto.subtle
      .decrypt(segmentCipher(offset), key, value ?? new Uint8Array())
      .catch(() => undefined);
    if (!segment) {
      await reader.cancel();
      throw damaged();
    }
    plain.set(new Uint8Array(segment), offset);
  }
  return splitSignature(plain, copy.signatureBytes);
}
