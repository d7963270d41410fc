import { accountRoutes } from './accounts/index.ts';
import { adminRoutes } from './admin/index.ts';
import { inboxRoutes } from './inbox/index.ts';
import { oidcKinds, oidcRoutes } from './oidc/index.ts';
import { operationRoutes } from './operations/index.ts';
import { partnerRoutes } from './partners/index.ts';
import { phoneAppRoutes } from './phone-app/index.tsx';
import { healthRoute } from './platform/health.ts';
import type { Route } from './platform/http/route.ts';
import { createSignIn, pageDestination, qrMethod } from './sign-in/index.ts';

const signIn = createSignIn([qrMethod]);

/** Every route that a deployment serves. This is the one file that knows all the features. */
export const routes: Route[] = [
  healthRoute,
  ...operationRoutes([
    // Kinds of operation.
    signIn.kind(pageDestination),
    ...oidcKinds(signIn),
  ]),
  ...oidcRoutes(signIn),
  ...partnerRoutes,
  ...accountRoutes(signIn),
  ...inboxRoutes,
  ...phoneAppRoutes,
  ...adminRoutes,
];
