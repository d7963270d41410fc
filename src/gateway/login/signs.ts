// How the gateway notices that a resource's session has lapsed.
import { fromUtf8 } from '../../protocol/bytes.ts';
import { now } from '../../protocol/time.ts';
import { isPage } from '../forward.ts';
import { pathOf } from '../hosts.ts';
import type { Passage } from '../passage.ts';
import { Browser, redirectOf } from './browser.ts';
import type { LoginMethod } from './method.ts';
import { type Outline, outlineOf } from './page.ts';
import { peek } from './peek.ts';

export const LOGIN_WORD = /(?<![a-z])(?:log|sign)[-_ ]?[io]n|войти|вход/i;

const PROBE_SECONDS = 10;

/** A login link is weak evidence, so it is not believed just after a login. */
const LINK_GRACE_SECONDS = 10;

/** A login link without the parameters that change from page to page. */
export const linkKey = ({ pathname, searchParams }: URL): string =>
  [pathname, ...[...searchParams].filter(([, value]) => LOGIN_WORD.test(value))].join(' ');

export function loginLinks({ addresses }: Passage, { links, base }: Outline, at: URL): URL[] {
  return links
    .filter(({ href, text }) => LOGIN_WORD.test(href) || LOGIN_WORD.test(text))
    .map(({ href }) => addresses.inward(href, URL.parse(base, at.href) ?? at))
    .filter((url) => url !== undefined);
}

async function showsLogin(
  passage: Passage,
  method: LoginMethod,
  html: string,
  grace = LINK_GRACE_SECONDS,
): Promise<boolean> {
  const { resource, visit, target } = passage;
  const { fields, link, at = 0 } = visit.state.login ?? {};
  if (resource.signedOutText && html.includes(resource.signedOutText)) return true;
  const byLink = link !== undefined && now() >= at + grace;
  if (!byLink && !resource.passwordField && !/password|qrlogin/i.test(html)) return false;

  const outline = await outlineOf(html);
  if (method.offers(passage, outline).some((offer) => offer.fields === fields)) return true;
  return byLink && loginLinks(passage, outline, target).some((url) => linkKey(url) === link);
}

async function leadsToLogin(passage: Passage, method: LoginMethod, to: string): Promise<boolean> {
  const { addresses, target, visit } = passage;
  const url = addresses.inward(to, target);
  if (!url) return false;
  if (url.pathname !== visit.state.login?.path && !LOGIN_WORD.test(pathOf(url))) return false;
  const { html } = await new Browser(passage, PROBE_SECONDS, visit.state.jar).open(url);
  return showsLogin(passage, method, html);
}

/** A form that adds a user can look just like the login form, so a second page is asked. */
async function isConfirmed(passage: Passage, method: LoginMethod): Promise<boolean> {
  const { jar, login } = passage.visit.state;
  if (!login?.witness || passage.target.pathname === login.path) return true;
  const { html } = await new Browser(passage, PROBE_SECONDS, jar).open(new URL(login.witness));
  return showsLogin(passage, method, html, 0);
}

/** Gives the response back whole, or undefined when it asks for a login. */
export async function unlessLapsed(
  passage: Passage,
  method: LoginMethod,
  response: Response,
): Promise<Response | undefined> {
  const location = redirectOf(response);
  let answer = response;
  let lapsed = response.status === 401;
  if (location) lapsed = await leadsToLogin(passage, method, location);
  else if (!lapsed && isPage(response)) {
    const { start, rest } = await peek(response);
    answer = rest;
    lapsed =
      (await showsLogin(passage, method, fromUtf8(start))) && (await isConfirmed(passage, method));
  }
  if (!lapsed) return answer;
  await answer.body?.cancel();
  return undefined;
}
