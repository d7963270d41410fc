import type { Context as HonoContext } from 'hono';
import type { Env } from '../env.ts';

export type App = { Bindings: Env };
export type Context = HonoContext<App>;
