import type { Env } from '../platform/env.ts';
import type { Bytes } from '../protocol/bytes.ts';

export async function readPicture(_env: Env, _file: Bytes): Promise<string | undefined> {
  return undefined;
}
