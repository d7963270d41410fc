import { RpcTarget } from 'cloudflare:workers';
import { isRefusal, type Refusal, refusal } from '../../src/platform/failure.ts';
import type { PartnerAccess, SessionView } from '../../src/protocol/security.ts';
import type { Activity } from './activity.ts';
import type { Channels } from './channels.ts';
import type { Consents } from './consents.ts';
import type { Devices } from './devices.ts';
import type { Factors } from './factors.ts';
import type { Grant, Grants } from './grants.ts';
import type { LogoutNotices } from './logout-notices.ts';
import type { Sessions } from './sessions.ts';

interface Parts {
  devices: Devices;
  factors: Factors;
  sessions: Sessions;
  grants: Grants;
  consents: Consents;
  notices: LogoutNotices;
  channels: Channels;
  activity: Activity;
}

/** What a person can see and end: devices, sessions and partners' access. */
export class Oversight extends RpcTarget {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    super();
    this.#parts = parts;
  }

  /** Newest first, with partners by id. A grant that has no session is listed in its own right. */
  signedIn(): Omit<SessionView, 'current'>[] {
    const { sessions, grants } = this.#parts;
    const browsers = sessions.list().map(({ id, partners, requester, authentication }) => {
      return { id, partners, requester, method: authentication.method, at: authentication.at };
    });
    const others = grants
      .list()
      .filter(({ session }) => !browsers.some(({ id }) => id === session))
      .map(({ id, access, authentication: { method, at } }) => {
        return { id, partners: [access.partner], method, at };
      });
    return [...browsers, ...others].sort((a, b) => b.at - a.at);
  }

  /** Unlike signing out, this also ends the offline tokens that came from the session. */
  async end(id: string): Promise<undefined | Refusal> {
    const { sessions, activity } = this.#parts;
    const ended = this.signedIn().find((each) => each.id === id);
    if (!ended) return refusal(404, 'not_found', 'There is no such session.');
    this.#revokeGrants((grant) => grant.id === id || grant.session === id);
    activity.record('session-ended', { requester: ended.requester });
    await sessions.end(id);
    return undefined;
  }

  /** Ends all that a way of signing in began, but for one session, as when a password changes. */
  async endByMethod(method: string, except?: string): Promise<void> {
    const begun = this.signedIn().filter((each) => each.method === method && each.id !== except);
    await Promise.all(begun.map(({ id }) => this.end(id)));
  }

  /** Unlinks a device, and ends what it signed in. Gives its name. */
  async revokeDevice(id: string): Promise<string | Refusal> {
    const { devices, sessions, channels } = this.#parts;
    const name = devices.revoke(id);
    if (isRefusal(name)) return name;
    channels.unsubscribe(id);
    this.#revokeGrants((grant) => grant.authentication.device === id);
    const begun = sessions.list().filter(({ authentication }) => authentication.device === id);
    await Promise.all(begun.map((session) => sessions.end(session.id)));
    return name;
  }

  /** Removes every passkey, and ends the other sessions that one began. Gives their names. */
  async removePasskeys(except?: string): Promise<string[]> {
    const { factors } = this.#parts;
    const { passkeys } = factors.summary();
    factors.replace('passkey', []);
    await this.endByMethod('passkey', except);
    return passkeys.map(({ name }) => name);
  }

  partners(): Omit<PartnerAccess, 'name'>[] {
    return this.#parts.consents.list();
  }

  /** The partner's tokens stop working, it is told to sign the person out, and it must ask again. */
  async withdraw(partner: string): Promise<undefined | Refusal> {
    const { consents, sessions, notices } = this.#parts;
    if (!consents.withdraw(partner)) return refusal(404, 'not_found', 'It has no access.');
    this.#revokeGrants((grant) => grant.access.partner === partner);
    const reached = sessions.list().filter(({ partners }) => partners.includes(partner));
    for (const session of reached) {
      sessions.save({ ...session, partners: session.partners.filter((id) => id !== partner) });
    }
    await Promise.all(reached.map(({ id }) => notices.queue(id, [partner])));
    return undefined;
  }

  #revokeGrants(matches: (grant: Grant) => boolean): void {
    const { grants } = this.#parts;
    for (const { id } of grants.list().filter(matches)) grants.revoke(id, 'person');
  }
}
