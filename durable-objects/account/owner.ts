import { RpcTarget } from 'cloudflare:workers';
import type { Database } from '../../src/platform/database.ts';
import { type Refusal, refusal } from '../../src/platform/failure.ts';
import type { Person, Profile } from '../../src/protocol/account.ts';
import type { Identifier, IdentifierType } from '../../src/protocol/identifiers.ts';
import { now } from '../../src/protocol/time.ts';

const MIGRATIONS = [
  `CREATE TABLE owner (
    id TEXT PRIMARY KEY,
    profile TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
  ) WITHOUT ROWID;
  CREATE TABLE identifiers (
    type TEXT NOT NULL,
    value TEXT NOT NULL,
    verified INTEGER NOT NULL,
    PRIMARY KEY (type, value)
  ) WITHOUT ROWID`,
];

type OwnerRow = { id: string; profile: string; created_at: number; updated_at: number };
type IdentifierRow = { type: IdentifierType; value: string; verified: number };

export const NO_ACCOUNT: Refusal = refusal(404, 'not_found', 'There is no such account.');

/** The person whose account this is. */
export class Owner extends RpcTarget {
  readonly #db: Database;

  constructor(db: Database) {
    super();
    this.#db = db;
    db.migrate('owner', MIGRATIONS);
  }

  /** Makes the account if it is not there yet. The identifiers are already claimed for it. */
  create(id: string, profile: Profile, identifiers: Identifier[]): void {
    if (this.read()) return;
    this.#db.run`INSERT INTO owner VALUES (${id}, ${JSON.stringify(profile)}, ${now()}, ${now()})`;
    for (const { type, value } of identifiers) {
      this.#db.run`INSERT INTO identifiers VALUES (${type}, ${value}, TRUE)`;
    }
  }

  read(): Person | undefined {
    const row = this.#db.first<OwnerRow>`SELECT * FROM owner`;
    if (!row) return undefined;
    const identifiers = this.#db.all<IdentifierRow>`SELECT * FROM identifiers`;
    return {
      id: row.id,
      profile: JSON.parse(row.profile),
      identifiers: identifiers.map((held) => ({ ...held, verified: Boolean(held.verified) })),
      createdAt: row.created_at,
      updatedAt: row.updated_at,
    };
  }

  /** The person, if they may sign in. Everything that grants access asks this. */
  active(): Person | Refusal {
    return this.read() ?? NO_ACCOUNT;
  }
}
