import type { Route } from '../platform/http/route.ts';
import type { SignIn } from '../sign-in/index.ts';
import { entranceRoute } from './entrance.ts';
import { grantRoutes } from './grant-routes.ts';
import { ownRoutes } from './own-routes.ts';
import { resourceRoutes } from './resource-routes.ts';

export { withGateway } from './app.ts';
export { gatewayData } from './grants.ts';

export const gatewayRoutes = (signIn: SignIn): Route[] => [
  entranceRoute(signIn),
  ...resourceRoutes,
  ...grantRoutes,
  ...ownRoutes,
];
