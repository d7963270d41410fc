import { DIRECTORY, SHARED_CLASSES } from './classes.ts';
import { objectSource } from './objects.ts';
import { COPIES, people } from './people.ts';
import type { Source } from './source.ts';
import { templates } from './templates.ts';

/** The most that KV reads in one call. */
const KEYS_AT_ONCE = 100;

const entries: Source<string> = {
  name: 'entries',
  bindings: ['REGISTRY'],
  async read({ REGISTRY }, cursor) {
    const page = await REGISTRY.list({ cursor, limit: KEYS_AT_ONCE });
    const keys = page.keys.map(({ name }) => name);
    const found = keys.length > 0 ? [...(await REGISTRY.get(keys))] : [];
    return {
      records: found.flatMap(([key, value]) => (value ? [{ type: 'entry', key, value }] : [])),
      next: page.list_complete ? undefined : page.cursor,
    };
  },
};

/** Logos, and whatever else is in R2 and belongs to no Wallet. */
const files: Source<string> = {
  name: 'files',
  bindings: ['DOCUMENTS'],
  async read({ DOCUMENTS }, cursor) {
    const page = await DOCUMENTS.list({ cursor, include: ['httpMetadata'] });
    const others = page.objects.filter(({ key }) => !key.startsWith(COPIES));
    return {
      records: others.map(({ key, httpMetadata }) => ({
        type: 'file',
        key,
        contentType: httpMetadata?.contentType,
      })),
      next: page.truncated ? page.cursor : undefined,
    };
  },
};

/** Whatever is pointed at comes after what points at it, so that anything new is there too. */
export const SOURCES: Source[] = [
  objectSource(DIRECTORY),
  people,
  ...SHARED_CLASSES.map(objectSource),
  entries,
  files,
  templates,
];
