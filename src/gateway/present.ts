import { Failure } from '../platform/failure.ts';
import { forward } from './forward.ts';
import { launchUrl, pathOf } from './hosts.ts';
import { formLogin } from './login/form.ts';
import { logIn } from './login/log-in.ts';
import type { LoginMethod } from './login/method.ts';
import { qrLogin } from './login/qrlogin.ts';
import { unlessLapsed } from './login/signs.ts';
import type { Passage } from './passage.ts';

/** A body up to this size is held, so that it can be sent again after a login. */
const MAX_REPEATABLE_BYTES = 1024 * 1024;

const LOGOUT_WORD = /(?:log|sign)[-_]?o(?:ut|ff)/i;

async function withEachRequest(passage: Passage): Promise<Response> {
  const response = await forward(passage, passage.request.body);
  if (response.status !== 401) return response;
  await response.body?.cancel();
  throw await passage.visit.refused();
}

async function withSession(passage: Passage, method: LoginMethod): Promise<Response> {
  const { env, request, resource, target, visit } = passage;
  const length = Number(request.headers.get('Content-Length') ?? Number.NaN);
  const body =
    request.body && length <= MAX_REPEATABLE_BYTES ? await request.arrayBuffer() : request.body;
  const send = async () => unlessLapsed(passage, method, await forward(passage, body));

  if (visit.state.login) {
    const response = await send();
    if (response) return response;
    if (LOGOUT_WORD.test(pathOf(target))) {
      await visit.update(() => ({ jar: [], login: undefined }));
      throw new Failure(401, 'logged_out', 'The resource has ended its session.');
    }
    await logIn(passage, method);
    if (body instanceof ReadableStream) {
      throw new Failure(409, 'send_again', "The resource's session had lapsed, and is renewed.");
    }
  } else {
    await logIn(passage, method);
  }

  const response = await send();
  if (response) return response;
  // Some login pages show their form even to someone who is logged in.
  const start = new URL(launchUrl(env, resource));
  if (target.pathname === visit.state.login?.path && target.pathname !== start.pathname) {
    return Response.redirect(start.href, 303);
  }
  throw await visit.refused();
}

/** Sends a request with the person's credential. The resource still makes its own decision. */
export async function present(passage: Passage): Promise<Response> {
  const { resource, visit } = passage;
  visit.assertNotPaused();
  const response =
    resource.auth === 'basic' || resource.auth === 'header'
      ? await withEachRequest(passage)
      : await withSession(passage, resource.auth === 'form' ? formLogin : qrLogin);
  await visit.accepted();
  return response;
}
