// Part of the test Worker: stores that fail on demand.

/** Object classes, bindings, or single methods such as `DOCUMENTS.put`. */
export const failing = new Set();

/** An object that crashes as it wakes, so that its callers get the runtime's own errors. */
export const breakable = (Base, name) =>
  class extends Base {
    constructor(ctx, env) {
      super(ctx, env);
      if (failing.has(name)) throw new Error(`${name} is failing for a test`);
    }
  };

const faulty = (env, binding) =>
  new Proxy(env[binding], {
    get:
      (store, method) =>
      async (...given) => {
        const fails = failing.has(binding) || failing.has(`${binding}.${method}`);
        // A `put` that fails by itself stores first, as if only its answer were lost.
        const runs = !fails || failing.has(`${binding}.put`);
        const result = runs ? await store[method](...given) : undefined;
        if (fails) throw new Error(`${binding} is failing for a test`);
        return result;
      },
  });

export const withFaults = (env) => ({
  ...env,
  REGISTRY: faulty(env, 'REGISTRY'),
  DOCUMENTS: faulty(env, 'DOCUMENTS'),
});
