import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';

const script = (name) => readFile(new URL(`../../public/_sg/build/${name}`, import.meta.url));

test.each([
  ['sign-in.js', 40],
  ['verify.js', 60],
  ['account.js', 200],
  ['console.js', 350],
  ['app.js', 400],
])('%s stays within %i KB', async (name, budget) => {
  expect((await script(name)).length).toBeLessThan(budget * 1000);
});

test('a schema that a page parses with brings in zod, which only the console may hold', async () => {
  const holdsZod = async (name) => (await script(name)).includes('ZodError');
  expect(await holdsZod('console.js')).toBe(true);
  for (const name of ['sign-in.js', 'verify.js', 'account.js', 'app.js']) {
    expect(await holdsZod(name), name).toBe(false);
  }
});
