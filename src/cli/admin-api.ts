import { reach, resultOf } from '../sdk/error.ts';
import { encodeBody, type Method } from '../sdk/transport.ts';
import { adminToken, serverUrl } from './settings.ts';

export type AdminApi = <Result>(method: Method, path: string, body?: unknown) => Promise<Result>;

export function adminApi(server: string, token: string): AdminApi {
  return async (method, path, body) => {
    const { bytes, type } = await encodeBody(body);
    return resultOf(
      await reach(server + path, {
        method,
        headers: { Authorization: `Bearer ${token}`, 'Content-Type': type },
        body: body === undefined ? undefined : bytes,
      }),
    );
  };
}

/** Calls the admin API of the server that the environment names. */
export const admin: AdminApi = (method, path, body) =>
  adminApi(serverUrl(), adminToken())(method, path, body);

/** A path with the options that were given as its query. */
export function withOptions(path: string, options: object): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return `${path}?${new URLSearchParams(given)}`;
}
