import type { Route } from './route.ts';

/** What the OpenAPI document says of one route, less its guard. */
export type Endpoint = Omit<Route, 'serve' | 'guard'>;

/** An API that Scangate calls and somebody else serves. It is published at `/openapi/NAME.json`. */
export interface OutsideContract {
  name: string;
  title: string;
  description: string;
  /** How Scangate proves itself, as an OpenAPI security scheme. */
  security?: object;
  endpoints: Endpoint[];
}
