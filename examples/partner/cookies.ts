import type { Context } from 'hono';
import { deleteCookie, getSignedCookie, setSignedCookie } from 'hono/cookie';

export interface CookieJar<Value> {
  read(c: Context, name: string): Promise<Value | undefined>;
  write(c: Context, name: string, value: Value, path?: string): Promise<void>;
  remove(c: Context, name: string, path?: string): void;
}

/** Values in signed cookies, so that the site needs no database. */
export function cookieJar<Value>(secret: string, maxAge: number): CookieJar<Value> {
  return {
    async read(c, name) {
      const text = await getSignedCookie(c, secret, name);
      return text ? JSON.parse(text) : undefined;
    },
    write: (c, name, value, path = '/') =>
      setSignedCookie(c, name, JSON.stringify(value), secret, {
        httpOnly: true,
        sameSite: 'Lax',
        path,
        maxAge,
      }),
    remove: (c, name, path = '/') => deleteCookie(c, name, { path }),
  };
}
