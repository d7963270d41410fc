import * as z from 'zod';
import { anyone, type Route, route } from '../platform/http/route.ts';
import { localeOf } from '../platform/pages/locale.ts';
import { renderPage } from '../platform/pages/page.ts';
import { translated } from '../protocol/locale.ts';
import { ACCOUNT_ENTRANCE, visitorOf } from '../sessions/index.ts';
import { enterPage, type SignIn } from '../sign-in/index.ts';

const NAME = translated({ en: 'Scangate account', ru: 'аккаунт Scangate' });

export const accountPageRoute = (signIn: SignIn): Route =>
  route({
    method: 'GET',
    path: '/account',
    summary: 'Open the account page, signing in first if need be',
    page: true,
    guard: anyone,
    query: z.object({
      confirm: z
        .string()
        .regex(/^[\w/-]{1,100}$/)
        .optional()
        .describe('Signs in afresh, and then opens this section'),
    }),
    async handle({ c, query: { confirm } }) {
      const locale = localeOf(c);
      const page = { entrance: ACCOUNT_ENTRANCE, name: NAME[locale], knownDevice: true } as const;
      if (confirm) {
        return enterPage(c, signIn, { ...page, sensitive: true, onward: `/account#/${confirm}` });
      }
      if (!(await visitorOf(c, ACCOUNT_ENTRANCE))) return enterPage(c, signIn, page);
      return renderPage(c, { locale, title: 'Scangate', scripts: ['account'] }, <div id="app" />);
    },
  });
