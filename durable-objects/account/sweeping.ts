import { DAY, now } from '../../src/protocol/time.ts';

/** Expired rows are ignored from the moment they expire, so removing them can wait a day. */
export const nextSweep = (): number => now() + DAY;
