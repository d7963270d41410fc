import { DurableObject } from 'cloudflare:workers';
import { Database } from '../../src/platform/database.ts';
import type { Env } from '../../src/platform/env.ts';
import { Backup } from '../backup/index.ts';
import { Activity } from './activity.ts';
import { Biometrics } from './biometrics.ts';
import { Channels, type Listener } from './channels.ts';
import { Consents } from './consents.ts';
import { Devices } from './devices.ts';
import { Factors } from './factors.ts';
import { Grants } from './grants.ts';
import { Identity } from './identity.ts';
import { Inbox } from './inbox.ts';
import { LogoutNotices } from './logout-notices.ts';
import { Oversight } from './oversight.ts';
import { Owner } from './owner.ts';
import { QrLoginSecrets } from './qrlogin-secrets.ts';
import { Sessions } from './sessions.ts';
import { SignIns } from './sign-ins.ts';
import { Standing } from './standing.ts';
import { StepUps } from './step-ups.ts';
import { Transactions } from './transactions.ts';
import { Verifications } from './verifications.ts';

/** Each part owns its tables and their migrations, and is handed only the parts that it calls. */
function assemble(db: Database, env: Env, ctx: DurableObjectState) {
  const owner = new Owner(db, env);
  const activity = new Activity(db);
  const factors = new Factors(db, owner);
  const notices = new LogoutNotices(db, env, owner);
  const qrLogin = new QrLoginSecrets(db, owner);
  const consents = new Consents(db);
  const sessions = new Sessions(db, owner, notices);
  const grants = new Grants(db, owner, sessions);
  const verifications = new Verifications(db, factors);
  const devices = new Devices(db, { owner, activity, factors, qrLogin, verifications });
  const channels = new Channels(db, ctx, env, devices);
  const inbox = new Inbox(db, owner, channels);
  const signIns = new SignIns(db, {
    owner,
    devices,
    factors,
    sessions,
    consents,
    grants,
    activity,
  });
  const transactions = new Transactions(db, { devices, verifications, inbox, signIns, activity });
  const standing = new Standing(db, { owner, devices, sessions, grants, activity });
  const oversight = new Oversight({
    devices,
    factors,
    sessions,
    grants,
    consents,
    notices,
    channels,
    activity,
  });
  return {
    factors,
    verifications,
    oversight,
    biometrics: new Biometrics(db, env, owner, activity),
    stepUps: new StepUps(db, owner, activity),
    identity: new Identity(db, owner),
    owner,
    standing,
    activity,
    notices,
    qrLogin,
    consents,
    sessions,
    grants,
    devices,
    channels,
    inbox,
    transactions,
    signIns,
  };
}

/**
 * All that Scangate knows about one person. A call through a getter is still one RPC request.
 *
 * @example
 * await accountObject(env, id).sessions.end(session);
 */
export class Account extends DurableObject<Env> {
  readonly #db = new Database(this.ctx.storage);
  readonly #parts = assemble(this.#db, this.env, this.ctx);

  get owner(): Owner {
    return this.#parts.owner;
  }

  get factors(): Factors {
    return this.#parts.factors;
  }

  get verifications(): Verifications {
    return this.#parts.verifications;
  }

  get identity(): Identity {
    return this.#parts.identity;
  }

  get biometrics(): Biometrics {
    return this.#parts.biometrics;
  }

  get stepUps(): StepUps {
    return this.#parts.stepUps;
  }

  get oversight(): Oversight {
    return this.#parts.oversight;
  }

  get activity(): Activity {
    return this.#parts.activity;
  }

  get standing(): Standing {
    return this.#parts.standing;
  }

  get devices(): Devices {
    return this.#parts.devices;
  }

  get sessions(): Sessions {
    return this.#parts.sessions;
  }

  get qrLogin(): QrLoginSecrets {
    return this.#parts.qrLogin;
  }

  get grants(): Grants {
    return this.#parts.grants;
  }

  get signIns(): SignIns {
    return this.#parts.signIns;
  }

  get inbox(): Inbox {
    return this.#parts.inbox;
  }

  get transactions(): Transactions {
    return this.#parts.transactions;
  }

  get channels(): Channels {
    return this.#parts.channels;
  }

  get backup(): Backup {
    return new Backup(this.ctx.storage, this.#db);
  }

  /** Deletes everything. Partners get one try at a logout notice, as nothing is left to retry. */
  async erase(): Promise<void> {
    const { sessions, notices } = this.#parts;
    await Promise.all(sessions.list().map(({ id }) => sessions.end(id)));
    await notices.deliver(Number.MAX_SAFE_INTEGER);
    for (const socket of this.ctx.getWebSockets()) socket.close(1008, 'The account is gone.');
    await this.#db.erase();
  }

  /** Accepts the inbox's socket from a device that the Worker has already recognised. */
  override fetch(request: Request): Response {
    const listener: unknown = Object.fromEntries(new URL(request.url).searchParams);
    return this.#parts.channels.accept(listener as Listener);
  }

  override webSocketMessage(socket: WebSocket): void {
    socket.close(1003, 'This socket only sends.');
  }

  override webSocketClose(): void {}

  /** Each chore does what is due, and says when it is next needed. */
  override async alarm(): Promise<void> {
    const { activity, biometrics, notices, ...parts } = this.#parts;
    const { sessions, grants, devices, signIns, inbox, transactions, stepUps } = parts;
    activity.trim();
    const expiring = [sessions, grants, devices, signIns, inbox, transactions, stepUps];
    const due = expiring.map((part) => part.sweep());
    due.push(await notices.deliver(), await biometrics.sweep());
    const next = Math.min(...due.filter((time) => time !== undefined));
    if (Number.isFinite(next)) await this.#db.wakeBy(next);
  }
}
