import { anyone, route } from '../platform/http/route.ts';
import { Card, renderPage } from '../platform/pages/page.ts';
import { OUTBOX_PATH, outboxObject } from './outbox.ts';

export const outboxRoutes = [
  route({
    method: 'GET',
    path: `${OUTBOX_PATH}.json`,
    summary: 'List the messages that were not sent, newest first',
    guard: anyone,
    handle: async ({ c, env }) => c.json([...(await outboxObject(env).list())]),
  }),

  route({
    method: 'GET',
    path: OUTBOX_PATH,
    summary: 'Show the messages that were not sent',
    page: true,
    guard: anyone,
    async handle({ c, env }) {
      const messages = await outboxObject(env).list();
      return renderPage(
        c,
        { locale: 'en', title: 'Outbox' },
        <Card>
          <header class="heading">
            <h1>Outbox</h1>
            <p class="muted">A local server sends nothing. Its messages land here.</p>
          </header>
          <ul class="list">
            {messages.map(({ to, text, at }) => (
              <li>
                <div>
                  <strong>{to}</strong>
                  <p>{text}</p>
                  <p class="muted small">{new Date(at * 1000).toUTCString()}</p>
                </div>
              </li>
            ))}
          </ul>
          <a class="button" href={OUTBOX_PATH}>
            Refresh
          </a>
        </Card>,
      );
    },
  }),
];
