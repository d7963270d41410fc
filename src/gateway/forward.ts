import { outboundStream } from '../platform/outbound.ts';
import { requestHeaders, responseHeaders } from './headers.ts';
import { withCookiesOf } from './jar.ts';
import type { Passage } from './passage.ts';

const LINK_ATTRIBUTES = ['href', 'src', 'action', 'formaction'];

/** Sends the browser's request to the origin, and keeps the cookies that come back. */
export async function forward(passage: Passage, body: BodyInit | null): Promise<Response> {
  const { request, target, visit } = passage;
  const headers = requestHeaders(passage);
  // Cloudflare's cache would hand one person's copy of a file to the next.
  const init = { method: request.method, headers, body, cache: 'no-store' } as const;
  const response = await outboundStream(target, init);
  if (withCookiesOf(visit.state.jar, response, target) !== visit.state.jar) {
    await visit.update(({ jar }) => ({ jar: withCookiesOf(jar, response, target) }));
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
  try {
    return rewriter.transform(answer);
  } catch {
    // The rewriter does not know the page's character set, and has not touched the body.
    return answer;
  }
}
