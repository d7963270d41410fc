// The local Worker, with a clock that tests can move and a view of its route table.
import { Wallet as RealWallet } from '../../durable-objects/wallet/index.ts';
import local from '../../src/local/worker.ts';
import { routes } from '../../src/routes.ts';

export * from '../../src/local/worker.ts';

// Locally the objects share the Worker's isolate, so they see the same clock.
const realNow = Date.now;
let offset = 0;
Date.now = () => realNow() + offset;

// One method of R2 can be made to fail. A failing `put` stores first, as if its answer were lost.
let failing;
const withFaults = (env) => ({
  ...env,
  DOCUMENTS: new Proxy(env.DOCUMENTS, {
    get:
      (bucket, method) =>
      async (...given) => {
        const result =
          failing === 'delete' && method === failing ? undefined : await bucket[method](...given);
        if (method === failing) throw new Error('R2 is down.');
        return result;
      },
  }),
});

export class Wallet extends RealWallet {
  constructor(ctx, env) {
    super(ctx, withFaults(env));
  }

  ring() {
    return this.alarm();
  }
}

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
    if (url.pathname === '/__test/r2') {
      failing = url.searchParams.get('fail');
      return new Response();
    }
    if (url.pathname === '/__test/wallet-alarm') {
      const wallet = env.WALLET.getByName(url.searchParams.get('account'));
      return wallet.ring().then(() => new Response());
    }
    return local.fetch(request, failing ? withFaults(env) : env, context);
  },
};
