import type { Context } from '../platform/http/context.ts';
import { Parameters } from '../platform/http/input.ts';
import { anyone, type Route, route } from '../platform/http/route.ts';
import { withQuery } from '../protocol/redirect-uri.ts';

/** An endpoint that partners send browsers to, by GET or by a posted form. */
export function browserEndpoint(
  path: string,
  summary: string,
  answer: (c: Context, params: Parameters) => Promise<Response>,
): Route[] {
  const shared = { path, summary, page: true, guard: anyone };
  return [
    route({
      ...shared,
      method: 'GET',
      query: Parameters,
      handle: ({ c, query }) => answer(c, query),
    }),
    route({
      ...shared,
      method: 'POST',
      form: true,
      body: Parameters,
      // A cross-site POST comes without the SameSite=Lax session cookie; the GET will bring it.
      handle: ({ c, body }) =>
        c.req.header('Sec-Fetch-Site') === 'cross-site'
          ? c.redirect(withQuery(path, body), 303)
          : answer(c, body),
    }),
  ];
}
