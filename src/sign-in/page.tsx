import type { Child } from 'hono/jsx';
import { browserView } from '../../durable-objects/operation/snapshot.ts';
import { type Operation, operationPath } from '../operations/index.ts';
import type { Context } from '../platform/http/context.ts';
import { localeOf } from '../platform/pages/locale.ts';
import { Card, renderPage } from '../platform/pages/page.tsx';
import type { Status } from '../protocol/operation.ts';
import { preferredMethod } from '../sessions/index.ts';
import type { SignInMethod, SignInPayload } from './model.ts';
import { CONFIRMATION_TEXT, TEXT } from './text.ts';

const FAILURES = ['declined', 'cancelled', 'expired'] as const;

/** Every status is rendered here. The page's script only shows the parts for the current one. */
export async function signInPage(
  c: Context,
  operation: Operation<SignInPayload>,
  methods: SignInMethod[],
): Promise<Response> {
  const { prompt, payload, terms, state } = operation;
  const locale = localeOf(c, payload.locale);
  const path = operationPath(operation.id);
  const view = browserView(operation);

  const offered = methods.filter(
    (method) => (terms.methods?.includes(method.name) ?? true) && method.suits(terms),
  );
  const wanted = c.req.query('method') ?? payload.method ?? preferredMethod(c);
  const method = offered.find(({ name }) => name === wanted) ?? offered[0];
  const panel = view.status === 'new' && (await method?.panel(c, operation, locale));

  const When = ({ statuses, children }: { statuses: readonly Status[]; children: Child }) => (
    <div class="stack" data-when={statuses.join(' ')} hidden={!statuses.includes(view.status)}>
      {children}
    </div>
  );

  const { summary } = payload;
  const text = summary ? { ...TEXT[locale], ...CONFIRMATION_TEXT[locale] } : TEXT[locale];
  const title = text.title(prompt.asker.name);
  const bodyData = {
    'data-status': view.status,
    'data-operation': path,
    'data-address': method ? `${path}?method=${method.name}` : path,
    'data-expires-in': view.expiresIn,
  };
  return renderPage(
    c,
    { locale, title, bodyData, scripts: ['sign-in', ...(method?.scripts ?? [])], formsLeave: true },
    <Card>
      {prompt.asker.logo && <img class="logo" src={prompt.asker.logo} alt="" />}
      <header class="heading">
        <h1>{title}</h1>
        {prompt.asker.site && <p class="muted">{prompt.asker.site}</p>}
        {payload.loginHint && <p class="muted">{text.hint(payload.loginHint)}</p>}
      </header>
      {summary && (
        <p class="notice">
          <strong>{summary}</strong>
        </p>
      )}
      <noscript>
        <p class="notice">{text.needsScript}</p>
      </noscript>

      <When statuses={['new']}>
        {offered.length > 1 && (
          <nav class="tabs" aria-label={text.methods}>
            {offered.map((each) => (
              <a href={`${path}?method=${each.name}`} aria-current={each === method && 'page'}>
                {each.label[locale]}
              </a>
            ))}
          </nav>
        )}
        {method ? panel : <p class="notice">{text.noMethod}</p>}
      </When>

      <div class="announcements" aria-live="polite">
        <When statuses={['scanned']}>
          <span class="mark waiting" aria-hidden="true" />
          <h2>{text.scanned}</h2>
          <p class="muted">{text.scannedAdvice}</p>
          <p data-number-box hidden={!view.number}>
            {text.number}
            <strong class="number" data-number>
              {view.number}
            </strong>
          </p>
        </When>
        <When statuses={['confirmed']}>
          <span class="mark success" aria-hidden="true" />
          <h2>{text.confirmed}</h2>
        </When>
        <When statuses={['completed']}>
          <span class="mark success" aria-hidden="true" />
          <h2>{text.completed}</h2>
          {!state.redeemed && (
            <a class="button primary" href={`${path}/result`}>
              {text.proceed}
            </a>
          )}
        </When>
        {FAILURES.map((status) => (
          <When statuses={[status]}>
            <span
              class={status === 'declined' ? 'mark failure' : 'mark neutral'}
              aria-hidden="true"
            />
            <h2>{text[status]}</h2>
            <p class="muted">{text.nothingShared}</p>
          </When>
        ))}
      </div>

      <When statuses={['new', 'scanned']}>
        <div class="spread divided">
          <p class="muted">
            {text.timeLeft} <span class="figures" role="timer" data-countdown />
          </p>
          <button type="button" class="quiet" data-cancel>
            {text.cancel}
          </button>
        </div>
      </When>
      <When statuses={FAILURES}>
        {payload.exits.retry && (
          <a class="button primary" href={payload.exits.retry}>
            {text.retry}
          </a>
        )}
        {payload.exits.leave && (
          <a class="button" href={payload.exits.leave}>
            {text.leave}
          </a>
        )}
      </When>
    </Card>,
  );
}
