// The local Worker, with a clock that tests can move and a view of its route table.
import local from '../../src/local/worker.ts';
import { routes } from '../../src/routes.ts';

export * from '../../src/local/worker.ts';

// Locally the objects share the Worker's isolate, so they see the same clock.
const realNow = Date.now;
let offset = 0;
Date.now = () => realNow() + offset;

export default {
  fetch(request, env, context) {
    const url = new URL(request.url);
    if (url.pathname === '/__test/clock') {
      offset = Number(url.searchParams.get('seconds')) * 1000;
      return new Response();
    }
    if (url.pathname === '/__test/routes') {
      return Response.json(
        routes.map(({ method, path, guard, form }) => ({ method, path, form, guard: guard.name })),
      );
    }
    return local.fetch(request, env, context);
  },
};
