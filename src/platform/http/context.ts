import type { Context as HonoContext } from 'hono';
import type { Env } from '../env.ts';

export type App = {
  Bindings: Env;
  Variables: {
    /** When the request's headers arrived, in seconds. */
    arrivedAt: number;
  };
};
export type Context = HonoContext<App>;
