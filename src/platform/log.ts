import type { Env } from './env.ts';

const LEVELS = ['info', 'warn', 'error'];

type Fields = Record<string, string | number | undefined>;

/** One JSON line, if `LOG_LEVEL` lets it through. Callers pass no secret, token or personal data. */
export function log(env: Env, level: 'info' | 'warn', event: string, fields: Fields): void {
  if (LEVELS.indexOf(level) < LEVELS.indexOf(env.LOG_LEVEL || 'warn')) return;
  console[level](JSON.stringify({ level, event, ...fields }));
}

export function logError(event: string, error: unknown, fields: Fields = {}): void {
  const cause = error instanceof Error ? (error.stack ?? error.message) : String(error);
  console.error(JSON.stringify({ level: 'error', event, ...fields, cause }));
}
