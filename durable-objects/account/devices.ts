import { RpcTarget } from 'cloudflare:workers';
import type { Database } from '../../src/platform/database.ts';
import { isRefusal, type Refusal, refusal } from '../../src/platform/failure.ts';
import type { Person } from '../../src/protocol/account.ts';
import { CLOCK_TOLERANCE } from '../../src/protocol/signed-request.ts';
import { now } from '../../src/protocol/time.ts';
import type { Activity } from './activity.ts';
import type { Owner } from './owner.ts';
import { nextSweep } from './sweeping.ts';

const MIGRATIONS = [
  `CREATE TABLE devices (
    id TEXT PRIMARY KEY,
    public_key TEXT NOT NULL,
    name TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    revoked_at INTEGER
  ) WITHOUT ROWID;
  CREATE TABLE spent (
    id TEXT PRIMARY KEY,
    expires_at INTEGER NOT NULL
  ) WITHOUT ROWID`,
];

const MAX_DEVICES = 20;

export interface NewDevice {
  /** The hash of its public key. */
  id: string;
  publicKey: string;
  name: string;
}

/** The phones that hold this person's keys. */
export class Devices extends RpcTarget {
  readonly #db: Database;
  readonly #owner: Owner;
  readonly #activity: Activity;

  constructor(db: Database, owner: Owner, activity: Activity) {
    super();
    this.#db = db;
    this.#owner = owner;
    this.#activity = activity;
    db.migrate('devices', MIGRATIONS);
  }

  has(id: string): boolean {
    return Boolean(this.#db.first`SELECT 1 FROM devices WHERE id = ${id} AND revoked_at IS NULL`);
  }

  /** Checks that a device is this person's and, given a nonce, that its request is no replay. */
  async authenticate(id: string, nonce?: string): Promise<undefined | Refusal> {
    if (!this.has(id)) return refusal(401, 'device_revoked', 'This device is no longer linked.');
    const person = this.#owner.active();
    if (isRefusal(person)) return person;
    if (nonce === undefined) return undefined;
    if (!this.#spend(`nonce:${id}:${nonce}`, now() + 2 * CLOCK_TOLERANCE)) {
      return refusal(401, 'replayed', 'This request has been sent before.');
    }
    await this.#db.wakeBy(nextSweep());
    return undefined;
  }

  /** Enrols a device by a one-time invitation. The same device may repeat the request. */
  acceptInvitation(device: NewDevice, invitation: string, expiresAt: number): Person | Refusal {
    const used = this.#db.first`SELECT 1 FROM spent WHERE id = ${`invitation:${invitation}`}`;
    if (used && !this.has(device.id)) {
      return refusal(409, 'already_used', 'This link was already used by another device.');
    }
    const person = this.enrol(device);
    if (!isRefusal(person)) this.#spend(`invitation:${invitation}`, expiresAt);
    return person;
  }

  /** Enrols the first device. A mailbox alone must not open an account that already has one. */
  enrolFirst(device: NewDevice): Person | Refusal {
    if (this.#db.first`SELECT 1 FROM devices` && !this.has(device.id)) {
      return refusal(409, 'account_exists', 'This address already has an account on a device.');
    }
    return this.enrol(device);
  }

  /** The caller has checked that the person wants this device. */
  enrol(device: NewDevice): Person | Refusal {
    const person = this.#owner.active();
    if (isRefusal(person) || this.has(device.id)) return person;
    if (this.#db.all`SELECT 1 FROM devices WHERE revoked_at IS NULL`.length >= MAX_DEVICES) {
      return refusal(409, 'too_many_devices', `An account has at most ${MAX_DEVICES} devices.`);
    }
    this.#db.run`
      INSERT OR REPLACE INTO devices (id, public_key, name, created_at)
      VALUES (${device.id}, ${device.publicKey}, ${device.name}, ${now()})`;
    this.#activity.record('device-added', { name: device.name });
    return person;
  }

  sweep(): number | undefined {
    this.#db.run`DELETE FROM spent WHERE expires_at < ${now()}`;
    return this.#db.first`SELECT 1 FROM spent LIMIT 1` && nextSweep();
  }

  #spend(id: string, expiresAt: number): boolean {
    return Boolean(
      this.#db.first`INSERT OR IGNORE INTO spent VALUES (${id}, ${expiresAt}) RETURNING id`,
    );
  }
}
