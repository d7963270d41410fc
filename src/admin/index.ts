import type { Route } from '../platform/http/route.ts';
import { keyRoutes } from './key-routes.ts';

export { admin } from './guard.ts';

export const adminRoutes: Route[] = [...keyRoutes];
