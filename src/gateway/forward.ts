import { outboundStream } from '../platform/outbound.ts';
import { requestHeaders, responseHeaders } from './headers.ts';
import { withCookiesOf } from './jar.ts';
import type { Passage } from './passage.ts';

const LINK_ATTRIBUTES = ['href', 'src', 'action', 'formaction'];

/** Sends the browser's request to the origin, and keeps the cookies that come back. */
export async function forward(passage: Passage): Promise<Response> {
  const { request, body, target, visit } = passage;
  const sentWith = visit.state.login?.id;
  const response = await outboundStream(target, {
    method: request.method,
    headers: requestHeaders(passage),
    body: body.content,
    // Cloudflare's cache would hand one person's copy of a file to the next.
    cache: 'no-store',
  }).catch((error) => {
    throw body.refusal ?? error;
  });
  if (withCookiesOf(visit.state.jar, response, target) !== visit.state.jar) {
    // A late answer to a lapsed session must not replace the cookies of the login that followed.
    await visit.update(({ jar, login }) =>
      login?.id === sentWith ? { jar: withCookiesOf(jar, response, target) } : {},
    );
  }
  return response;
}

/** A page to be shown, as opposed to a file that happens to be HTML. */
export const isPage = ({ headers, status, body }: Response): boolean =>
  body !== null &&
  status !== 206 &&
  /^text\/html\b(?!.*utf-16)/i.test(headers.get('Content-Type') ?? '') &&
  !/^attachment/i.test(headers.get('Content-Disposition') ?? '');

/** The origin's response as the browser gets it. The body is never held. */
export function deliver(passage: Passage, response: Response): Response {
  const { status, statusText, body } = response;
  const headers = responseHeaders(passage, response);
  const answer = new Response(body, { status, statusText, headers });
  if (!isPage(response)) return answer;

  const { addresses } = passage;
  const rewriter = new HTMLRewriter();
  for (const name of LINK_ATTRIBUTES) {
    rewriter.on(`[${name}*="//${new URL(addresses.inner).host}" i]`, {
      element: (tag) =>
        void tag.setAttribute(name, addresses.outward(tag.getAttribute(name) ?? '')),
    });
  }
  rewriter.on('meta[http-equiv="refresh" i][content]', {
    element: (tag) =>
      void tag.setAttribute('content', addresses.outwardRefresh(tag.getAttribute('content') ?? '')),
  });
  try {
    return rewriter.transform(answer);
  } catch {
    // The rewriter does not know the page's character set, and has not touched the body.
    return answer;
  }
}
