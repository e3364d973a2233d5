// What `npm run test:quick` leaves to `npm test`.

import { it } from 'vitest';
import { seeds } from '../../bench/support/statistics.js';

export const IS_QUICK = import.meta.env.MODE === 'quick';

/** For a test that takes seconds, where a quicker one covers the same code. */
export const slowIt = it.skipIf(IS_QUICK);

/** The seeds of a property that must hold for each one. A quick run tries the first quarter. */
export const manySeeds = (count: number) => seeds(IS_QUICK ? Math.ceil(count / 4) : count);
