import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { randomSecret } from '../protocol/bytes.ts';

const DEFAULT_PORT = 8787;

export const stateFolder = (): string => resolve(process.env.SCANGATE_STATE || '.scangate');

export function localPort(): number {
  const port = Number(process.env.PORT || DEFAULT_PORT);
  if (Number.isInteger(port) && port > 0 && port < 65527) return port;
  throw new Error(`PORT must be a number from 1 to 65526, not "${process.env.PORT}".`);
}

export function serverUrl(): string {
  const url = URL.parse(process.env.SCANGATE_URL || `http://localhost:${localPort()}`);
  if (url?.protocol.startsWith('http')) return url.origin;
  throw new Error('SCANGATE_URL must be an address such as https://id.example.com.');
}

/** Whether the server that commands talk to keeps its data in this state folder. */
export function servesFromStateFolder(): boolean {
  const file = join(stateFolder(), 'issuer');
  return existsSync(file) && localSecret(stateFolder(), 'issuer') === serverUrl();
}

/** Writes a file that only its owner can read, in one step. */
export function saveSecret(folder: string, name: string, secret: string): void {
  const file = join(folder, name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(`${file}.tmp`, `${secret}\n`, { mode: 0o600 });
  renameSync(`${file}.tmp`, file);
}

/** A secret in the state folder, made on first use. */
export function localSecret(folder: string, name: string): string {
  const file = join(folder, name);
  if (!existsSync(file)) saveSecret(folder, name, randomSecret());
  return readFileSync(file, 'utf8').trim();
}

export function adminToken(): string {
  if (process.env.SCANGATE_ADMIN_TOKEN) return process.env.SCANGATE_ADMIN_TOKEN;
  if (existsSync(join(stateFolder(), 'admin-token'))) {
    return localSecret(stateFolder(), 'admin-token');
  }
  throw new Error('Set SCANGATE_ADMIN_TOKEN, or start the local server first.');
}
