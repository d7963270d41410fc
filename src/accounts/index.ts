import type { Route } from '../platform/http/route.ts';
import type { PersonalData } from '../platform/personal-data.ts';
import type { SignIn } from '../sign-in/index.ts';
import { accountPageRoute } from './account-page.tsx';
import { adminRoutes } from './admin-routes.ts';
import { dataRoutes } from './data-routes.ts';
import { enrolmentRoutes } from './enrolment.ts';
import { invitationRoute } from './invitation-route.ts';
import { ownRoutes } from './own-routes.ts';
import { signUpRoutes } from './sign-up.ts';

export { checkCode, sendCode, sendCodeToPerson, wrongCode } from './codes.ts';
export { ownerOf, ownerOfTyped } from './identifiers.ts';
export { sendMessage, verifiedAddress } from './messages.ts';
export { accountSettings } from './settings.ts';

export const accountRoutes = (signIn: SignIn, personalData: PersonalData[]): Route[] => [
  accountPageRoute(signIn),
  ...signUpRoutes,
  ...enrolmentRoutes,
  ...ownRoutes,
  ...dataRoutes(personalData),
  invitationRoute,
  ...adminRoutes,
];
