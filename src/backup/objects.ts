import type { Position } from '../../durable-objects/backup/index.ts';
import type { Env } from '../platform/env.ts';
import { accepted, Failure } from '../platform/failure.ts';
import type { ObjectPage, ObjectRecord } from '../protocol/backup.ts';
import { LASTING_CLASSES, type LastingClass } from './classes.ts';
import type { Source } from './source.ts';

const OBJECTS_AT_ONCE = 25;

type Reading = { name: string; from?: Position };

interface Place {
  /** The last name that was listed, if more may follow. */
  after?: string;
  /** The objects that have more pages. They are finished before more are listed. */
  unfinished: Reading[];
}

async function nextObjects(env: Env, { names }: LastingClass, after = ''): Promise<Place> {
  const listed = names ? await names(env, after, OBJECTS_AT_ONCE) : ['deployment'];
  return {
    after: listed.length === OBJECTS_AT_ONCE ? listed.at(-1) : undefined,
    unfinished: listed.map((name) => ({ name })),
  };
}

const holdsNothing = ({ first, values, tables }: ObjectPage): boolean =>
  first !== undefined && values.length + tables.length === 0;

export const objectSource = (kind: LastingClass): Source<Place> => ({
  name: kind.binding,

  async read(env, place) {
    const { after, unfinished: wanted } = place?.unfinished.length
      ? place
      : await nextObjects(env, kind, place?.after);
    const read = await Promise.all(
      wanted.map(async ({ name, from }) => {
        const { page, next } = await kind.stub(env, name).backup.read(from);
        return { name, page: page as ObjectPage, next };
      }),
    );
    const unfinished = read.flatMap(({ name, next }) => (next ? [{ name, from: next }] : []));
    return {
      records: read
        // The deployment's own objects go in even when empty, to replace what the target has made.
        .filter(({ page }) => !(kind.names && holdsNothing(page)))
        .map(({ name, page }) => ({ type: 'object', class: kind.name, name, ...page })),
      next: after || unfinished.length > 0 ? { after, unfinished } : undefined,
    };
  },
});

export function lastingClass(name: string): LastingClass {
  const kind = LASTING_CLASSES.find((each) => each.name === name);
  if (kind) return kind;
  const fault = `A later version of Scangate made this backup: it holds ${name} objects.`;
  throw new Failure(409, 'newer_backup', fault);
}

async function writeObject(env: Env, kind: LastingClass, pages: ObjectRecord[]): Promise<void> {
  for (const page of pages) {
    accepted(await kind.stub(env, page.name).backup.write(page));
    if (page.last) await kind.restored?.(env, page.name);
  }
}

/** Classes go in order, as do the pages of one object. The objects of a class go together. */
export async function writeObjects(env: Env, records: ObjectRecord[]): Promise<void> {
  for (const [name, ofClass] of Map.groupBy(records, (record) => record.class)) {
    const kind = lastingClass(name);
    const objects = [...Map.groupBy(ofClass, (record) => record.name).values()];
    await Promise.all(objects.map((pages) => writeObject(env, kind, pages)));
  }
}
