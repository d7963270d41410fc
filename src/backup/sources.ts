import { LASTING_CLASSES } from './classes.ts';
import { objectSource } from './objects.ts';
import type { Source } from './source.ts';
import { templates } from './templates.ts';

/** The most that KV reads in one call. */
const KEYS_AT_ONCE = 100;

const entries: Source<string> = {
  name: 'REGISTRY',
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

const files: Source<string> = {
  name: 'DOCUMENTS',
  async read({ DOCUMENTS }, cursor) {
    const page = await DOCUMENTS.list({ cursor, limit: KEYS_AT_ONCE, include: ['httpMetadata'] });
    return {
      records: page.objects.map(({ key, httpMetadata }) => ({
        type: 'file',
        key,
        contentType: httpMetadata?.contentType,
      })),
      next: page.truncated ? page.cursor : undefined,
    };
  },
};

/** Whatever is pointed at comes after what points at it, so that anything new is there too. */
export const SOURCES: Source[] = [...LASTING_CLASSES.map(objectSource), entries, files, templates];
