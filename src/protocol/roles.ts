import { z } from 'zod';

/** Each role that the operator can give a person, with the details that it carries. */
export const ROLE_DETAILS = {
  admin: z.strictObject({}).describe('Opens the console and the admin API'),
};

export const Roles = z.object(ROLE_DETAILS).partial();
export type Roles = z.infer<typeof Roles>;

export const RoleName = Roles.keyof();
export type RoleName = z.infer<typeof RoleName>;
