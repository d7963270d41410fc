import { RpcTarget } from 'cloudflare:workers';
import type { Database } from '../../src/platform/database.ts';
import type { Refusal } from '../../src/platform/failure.ts';
import type { Person } from '../../src/protocol/account.ts';
import type { RoleName, Roles } from '../../src/protocol/roles.ts';
import type { Activity } from './activity.ts';
import type { Devices } from './devices.ts';
import type { Grants } from './grants.ts';
import { NO_ACCOUNT, type Owner } from './owner.ts';
import type { Sessions } from './sessions.ts';

interface Parts {
  owner: Owner;
  devices: Devices;
  sessions: Sessions;
  grants: Grants;
  activity: Activity;
}

/** What the operator decides about a person: their roles, and whether they are suspended. */
export class Standing extends RpcTarget {
  readonly #db: Database;
  readonly #parts: Parts;

  constructor(db: Database, parts: Parts) {
    super();
    this.#db = db;
    this.#parts = parts;
  }

  /** Gives a role or replaces its details. With no details, it takes the role away. */
  async setRole(role: RoleName, details?: Roles[RoleName]): Promise<Person | Refusal> {
    const { owner, activity } = this.#parts;
    const person = owner.read();
    if (!person) return NO_ACCOUNT;
    this.#db.run`UPDATE owner SET roles = ${JSON.stringify({ ...person.roles, [role]: details })}`;
    if (Boolean(person.roles[role]) !== Boolean(details)) {
      activity.record(details ? 'role-given' : 'role-removed', { role });
    }
    return (await owner.publish()) ?? NO_ACCOUNT;
  }

  /** Suspending ends every session, token and invitation for good. Devices work again on resuming. */
  async setSuspended(suspended: boolean): Promise<Person | Refusal> {
    const { owner, devices, sessions, grants, activity } = this.#parts;
    const person = owner.read();
    if (!person) return NO_ACCOUNT;
    this.#db.run`UPDATE owner SET suspended = ${suspended}`;
    if (person.suspended !== suspended) activity.record(suspended ? 'suspended' : 'resumed', {});
    if (suspended) {
      devices.withdrawInvitations();
      grants.revokeAll('operator');
      await Promise.all(sessions.list().map(({ id }) => sessions.end(id)));
    }
    return (await owner.publish()) ?? NO_ACCOUNT;
  }
}
