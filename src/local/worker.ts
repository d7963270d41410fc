// The entry point on a developer's machine: the deployed Worker, plus the outbox.
import { withGateway } from '../gateway/index.ts';
import { createApp } from '../platform/http/app.ts';
import { routes } from '../routes.ts';
import { outboxRoutes } from './outbox-routes.tsx';

export * from '../worker.ts';
export { Outbox } from './outbox.ts';

export default withGateway(createApp([...routes, ...outboxRoutes]));
