import { raw } from 'hono/html';
import type { Child } from 'hono/jsx';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Locale } from '../../protocol/locale.ts';
import type { Context } from '../http/context.ts';

/** An unusual prefix, because static assets answer on every host that the Worker serves. */
export const ASSETS_PATH = '/_sg';

export interface Page {
  locale: Locale;
  title: string;
  status?: ContentfulStatusCode;
  /** Names of files in src/web/entries, without their endings. */
  scripts?: string[];
  styles?: string[];
  head?: Child;
  bodyData?: Record<`data-${string}`, string | number | undefined>;
  /** A form here ends at a partner. Browsers hold its whole redirect chain to `form-action`. */
  formsLeave?: boolean;
  /** It takes photos. */
  camera?: boolean;
  /** It reads QR codes, with the camera and WebAssembly. */
  scanner?: boolean;
}

function contentSecurityPolicy(c: Context, { formsLeave, scanner }: Page): string {
  const directives = [
    "default-src 'none'",
    scanner ? "script-src 'self' 'wasm-unsafe-eval'" : "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    // Older Safari does not count the same host's sockets as 'self'.
    `connect-src 'self' ${c.env.ISSUER?.replace(/^http/, 'ws') ?? ''}`,
    "manifest-src 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ];
  return [...directives, ...(formsLeave ? [] : ["form-action 'self'"])].join('; ');
}

/** Answers with a whole document under the strict policy that every page shares. */
export function renderPage(c: Context, page: Page, content: Child): Response | Promise<Response> {
  const document = (
    <>
      {raw('<!doctype html>')}
      <html lang={page.locale}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta name="color-scheme" content="light dark" />
          <title>{page.title}</title>
          <link rel="icon" href={`${ASSETS_PATH}/icon.svg`} />
          {['base', ...(page.styles ?? [])].map((name) => (
            <link rel="stylesheet" href={`${ASSETS_PATH}/build/${name}.css`} />
          ))}
          {page.scripts?.map((name) => (
            <script type="module" src={`${ASSETS_PATH}/build/${name}.js`} />
          ))}
          {page.head}
        </head>
        <body {...page.bodyData}>{content}</body>
      </html>
    </>
  );
  return c.html(document, page.status ?? 200, {
    'Content-Security-Policy': contentSecurityPolicy(c, page),
    'X-Frame-Options': 'DENY',
    'Referrer-Policy': 'same-origin',
    'Permissions-Policy': page.scanner || page.camera ? 'camera=(self)' : 'camera=()',
  });
}

/** The centred card of every short page. */
export function Card({ children }: { children: Child }) {
  return (
    <div class="sheet">
      <main class="card stack">{children}</main>
      <footer class="brand">
        <img src={`${ASSETS_PATH}/icon.svg`} alt="" width="20" height="20" />
        Scangate
      </footer>
    </div>
  );
}
