import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { decode } from '../image.ts';
import { type Matcher, type Template, unusable } from '../matcher.ts';
import { Queue } from '../queue.ts';

/** Debian's own Python, which is the one that sees python3-gi. */
const PYTHON = '/usr/bin/python3';
const SCRIPT = fileURLToPath(new URL('./libfprint.py', import.meta.url));
const TIMEOUT_SECONDS = 60;

/** Two inches at the 500 dpi that libfprint expects. */
const MAX_SIDE = 1000;
const MIN_SIDE = 96;
/** The Bozorth3 score from which libfprint calls two prints the same. It maps to 0.5. */
const MATCHING_SCORE = 40;

interface Answer {
  template?: string;
  scores?: number[];
}

const run = promisify(execFile);
const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

const noFingerprint = () =>
  unusable('no_fingerprint', 'No fingerprint was found. Scan one finger, flat, at 500 dpi.');

async function scan(sample: Uint8Array, templates?: Template[]): Promise<Answer> {
  const { data, width, height } = await decode(sample, MAX_SIDE, 'b-w');
  if (Math.min(width, height) < MIN_SIDE) throw noFingerprint();
  const request = { width, height, pixels: base64(data), templates: templates?.map(base64) };
  const running = run(PYTHON, [SCRIPT], { timeout: TIMEOUT_SECONDS * 1000 });
  // If the script dies before it has read this, its exit says why.
  running.child.stdin?.on('error', () => undefined).end(JSON.stringify(request));
  return JSON.parse((await running).stdout);
}

/** Matches scanner images with libfprint, where Debian's gir1.2-fprint-2.0 is installed. */
export function fingerprintMatcher(): Matcher {
  const queue = new Queue();
  let installed: Promise<boolean> | undefined;

  return {
    threshold: 0.5,

    available() {
      installed ??= run(PYTHON, ['-c', 'import gi; gi.require_version("FPrint", "2.0")']).then(
        () => true,
        () => false,
      );
      return installed;
    },

    async template(sample) {
      const { template } = await queue.run(() => scan(sample));
      if (!template) throw noFingerprint();
      return new Uint8Array(Buffer.from(template, 'base64'));
    },

    async compare(sample, templates) {
      const { scores } = await queue.run(() => scan(sample, templates));
      if (!scores) throw noFingerprint();
      return scores.map((score) => score / (score + MATCHING_SCORE));
    },

    stop: async () => undefined,
  };
}
