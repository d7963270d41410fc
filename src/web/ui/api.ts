import { reach, resultOf } from '../../sdk/error.ts';
import type { Phone } from '../../sdk/index.ts';

/** How a screen reaches the server: signed by the phone's key, or with the session's cookie. */
export type Api = Pick<Phone, 'fetch' | 'request'>;

export const sessionApi: Api = {
  fetch(method, path, body) {
    const isBinary = body instanceof Uint8Array;
    return reach(location.origin + path, {
      method,
      headers: { 'Content-Type': isBinary ? 'application/octet-stream' : 'application/json' },
      body: isBinary ? (body as BodyInit) : JSON.stringify(body),
    });
  },
  request: async (method, path, body) => resultOf(await sessionApi.fetch(method, path, body)),
};
