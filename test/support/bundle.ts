import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The Worker's modules that were written into a folder. */
export async function readBundle(folder) {
  const names = (await readdir(folder)).filter((name) => name.endsWith('.js'));
  const read = async (name) => [name, await readFile(join(folder, name), 'utf8')];
  return Object.fromEntries(await Promise.all(names.map(read)));
}
