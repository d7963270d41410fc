import { RpcTarget } from 'cloudflare:workers';
import type { Database } from '../../src/platform/database.ts';
import { isRefusal, type Refusal, refusal } from '../../src/platform/failure.ts';
import type { Person } from '../../src/protocol/account.ts';
import { verifiedInPerson } from '../../src/protocol/person.ts';
import { CLOCK_TOLERANCE, TIME_TO_SEND } from '../../src/protocol/signed-request.ts';
import { now } from '../../src/protocol/time.ts';
import type { Activity } from './activity.ts';
import type { Factors } from './factors.ts';
import type { Owner } from './owner.ts';
import type { QrLoginSecrets } from './qrlogin-secrets.ts';
import { nextSweep } from './sweeping.ts';
import type { Holding, Verifications } from './verifications.ts';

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
  'CREATE TABLE invitation_round (round INTEGER NOT NULL)',
];

const MAX_DEVICES = 20;

export interface NewDevice {
  /** The hash of its public key. */
  id: string;
  publicKey: string;
  name: string;
}

export interface Invitation {
  id: string;
  /** A link works only in the round that it was made in. */
  round?: number;
  /** Present when the person made it themselves, with the device that they relied on. */
  by?: { device?: string };
}

export interface Arrival {
  person: Person;
  /** The device is new to an account that was already in use. */
  isNews: boolean;
}

interface Parts {
  owner: Owner;
  activity: Activity;
  factors: Factors;
  qrLogin: QrLoginSecrets;
  verifications: Verifications;
}

const NO_DEVICE = refusal(404, 'not_found', 'There is no such device.');
const LOCKED = refusal(403, 'locked', 'Unlock with your PIN or a passkey.');

/** The phones that hold this person's keys. */
export class Devices extends RpcTarget {
  readonly #db: Database;
  readonly #parts: Parts;

  constructor(db: Database, parts: Parts) {
    super();
    this.#db = db;
    this.#parts = parts;
    db.migrate('devices', MIGRATIONS);
  }

  has(id: string): boolean {
    const linked = this.#db.remembered`SELECT id FROM devices WHERE revoked_at IS NULL`;
    return linked.some((device) => device.id === id);
  }

  /** Whether anything has ever been a way into this account. */
  hasBeenUsed(): boolean {
    const { factors, qrLogin } = this.#parts;
    const hasDevice = Boolean(this.#db.first`SELECT 1 FROM devices`);
    return hasDevice || factors.has('password', 'passkey') || qrLogin.list().length > 0;
  }

  list(): { id: string; name: string; createdAt: number }[] {
    return this.#db.all`
      SELECT id, name, created_at AS createdAt FROM devices
      WHERE revoked_at IS NULL ORDER BY created_at`;
  }

  rename(id: string, name: string): undefined | Refusal {
    if (!this.has(id)) return NO_DEVICE;
    this.#db.run`UPDATE devices SET name = ${name} WHERE id = ${id}`;
    return undefined;
  }

  /** Gives its name. `Oversight` calls this, and ends what the device signed in. */
  revoke(id: string): string | Refusal {
    this.#parts.verifications.forget(id);
    const revoked = this.#db.first<{ name: string }>`
      UPDATE devices SET revoked_at = ${now()} WHERE id = ${id} AND revoked_at IS NULL
      RETURNING name`;
    if (!revoked) return NO_DEVICE;
    // A link may be waiting in the lost phone's messages.
    this.withdrawInvitations();
    return revoked.name;
  }

  invitationRound(): number {
    return this.#db.first<{ round: number }>`SELECT round FROM invitation_round`?.round ?? 0;
  }

  /** Stops every link that has been made so far, by beginning a new round. */
  withdrawInvitations(): void {
    this.#db.run`
      INSERT OR REPLACE INTO invitation_round (rowid, round)
      VALUES (1, ${this.invitationRound() + 1})`;
  }

  /** Checks that a device is this person's and, given a nonce, that its request is no replay. */
  async authenticate(id: string, nonce?: string): Promise<Holding | Refusal> {
    if (!this.has(id)) return refusal(401, 'device_revoked', 'This device is no longer linked.');
    const person = this.#parts.owner.active();
    if (isRefusal(person)) return person;
    const holding = {
      ...this.#parts.verifications.holding(id),
      inPerson: verifiedInPerson(person),
    };
    if (nonce === undefined) return holding;
    if (!this.#spend(`nonce:${id}:${nonce}`, now() + 2 * CLOCK_TOLERANCE + TIME_TO_SEND)) {
      return refusal(401, 'replayed', 'This request has been sent before.');
    }
    await this.#db.wakeBy(nextSweep());
    return holding;
  }

  /** Enrols a device by a one-time invitation. The same device may repeat the request. */
  acceptInvitation(
    device: NewDevice,
    { id, round, by }: Invitation,
    expiresAt: number,
  ): Arrival | Refusal {
    const isRepeat = this.has(device.id);
    if (!isRepeat && this.#db.first`SELECT 1 FROM spent WHERE id = ${`invitation:${id}`}`) {
      return refusal(409, 'already_used', 'This link was already used by another device.');
    }
    if (by?.device && !this.has(by.device)) {
      return refusal(400, 'invalid_link', 'The device that allowed this has been unlinked.');
    }
    if (!isRepeat && round !== undefined && round !== this.invitationRound()) {
      return refusal(400, 'invalid_link', 'This link has been withdrawn. Ask for a new one.');
    }
    const isNews = !isRepeat && this.hasBeenUsed();
    const person = this.enrol(device);
    if (isRefusal(person)) return person;
    this.#spend(`invitation:${id}`, expiresAt);
    // The operator's link is the last resort of someone who has forgotten their PIN.
    if (isNews && !by) this.#parts.verifications.record(device.id, 'other');
    return { person, isNews };
  }

  /** Spends the hash of a recovery code. With none, the caller has checked a passkey. */
  recover(device: NewDevice, code?: string): Arrival | Refusal {
    const { factors, verifications } = this.#parts;
    const isNews = !this.has(device.id);
    if (isNews && code !== undefined && !factors.find('recovery-code', code)) {
      return refusal(400, 'wrong_code', 'This code is wrong or has expired.');
    }
    const person = this.enrol(device);
    if (isRefusal(person)) return person;
    if (isNews && code !== undefined) factors.remove('recovery-code', code);
    if (isNews) verifications.record(device.id, 'other');
    return { person, isNews };
  }

  /** Enrols the first device. A mailbox alone must not open an account that is already in use. */
  enrolFirst(device: NewDevice): Person | Refusal {
    if (this.hasBeenUsed() && !this.has(device.id)) {
      return refusal(409, 'account_exists', 'This address already has an account.');
    }
    return this.enrol(device);
  }

  /** The caller has checked that the person wants this device. */
  enrol(device: NewDevice): Person | Refusal {
    const person = this.#parts.owner.active();
    if (isRefusal(person)) return person;
    // A repeat proves nothing but the key, so it must not read the account past the lock.
    if (this.has(device.id))
      return this.#parts.verifications.holding(device.id).locked ? LOCKED : person;
    if (this.#db.all`SELECT 1 FROM devices WHERE revoked_at IS NULL`.length >= MAX_DEVICES) {
      return refusal(409, 'too_many_devices', `An account has at most ${MAX_DEVICES} devices.`);
    }
    // The links that were made to set the account up must not stay behind as spare keys to it.
    if (!this.#db.first`SELECT 1 FROM devices`) this.withdrawInvitations();
    this.#db.run`
      INSERT OR REPLACE INTO devices (id, public_key, name, created_at)
      VALUES (${device.id}, ${device.publicKey}, ${device.name}, ${now()})`;
    this.#parts.activity.record('device-added', { name: device.name });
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
