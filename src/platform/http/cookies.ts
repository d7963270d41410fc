import { getCookie, setCookie } from 'hono/cookie';
import type { Env } from '../env.ts';
import type { Context } from './context.ts';

export interface Cookie {
  read(c: Context): string | undefined;
  /** With no `maxAge`, it lasts until the browser closes. */
  write(c: Context, value: string, options?: { maxAge?: number; path?: string }): void;
  clear(c: Context): void;
}

const isSecure = (env: Env): boolean => env.ISSUER.startsWith('https:');

/** An HttpOnly, SameSite=Lax cookie. One for the whole host cannot be set by a subdomain. */
export function cookie(purpose: string, reach: 'host' | 'path'): Cookie {
  function name(env: Env): string {
    if (isSecure(env)) return `${reach === 'host' ? '__Host' : '__Secure'}-scangate-${purpose}`;
    // Cookies ignore ports, and two local copies must not share one.
    return `scangate-${purpose}-${/:(\d+)$/.exec(env.ISSUER)?.[1] ?? ''}`;
  }

  const write: Cookie['write'] = (c, value, { maxAge, path = '/' } = {}) => {
    const secure = isSecure(c.env);
    setCookie(c, name(c.env), value, { httpOnly: true, sameSite: 'Lax', secure, path, maxAge });
  };

  return {
    read: (c) => getCookie(c, name(c.env)),
    write,
    clear: (c) => write(c, '', { maxAge: 0 }),
  };
}
