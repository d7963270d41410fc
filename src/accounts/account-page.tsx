import { anyone, type Route, route } from '../platform/http/route.ts';
import { localeOf } from '../platform/pages/locale.ts';
import { renderPage } from '../platform/pages/page.tsx';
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
    async handle({ c }) {
      const locale = localeOf(c);
      if (!(await visitorOf(c, ACCOUNT_ENTRANCE))) {
        return enterPage(c, signIn, { entrance: ACCOUNT_ENTRANCE, name: NAME[locale] });
      }
      return renderPage(c, { locale, title: 'Scangate', scripts: ['account'] }, <div id="app" />);
    },
  });
