import type { Route } from '../platform/http/route.ts';
import type { SignIn } from '../sign-in/index.ts';
import { accountPageRoute } from './account-page.tsx';
import { adminRoutes } from './admin-routes.ts';
import { enrolmentRoutes } from './enrolment.ts';
import { ownRoutes } from './own-routes.ts';
import { signUpRoutes } from './sign-up.ts';

export { ownerOf } from './identifiers.ts';

export const accountRoutes = (signIn: SignIn): Route[] => [
  accountPageRoute(signIn),
  ...signUpRoutes,
  ...enrolmentRoutes,
  ...ownRoutes,
  ...adminRoutes,
];
