import { NO_METHOD } from '../../protocol/steps/steps.ts';
import { positions } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { defineMethod } from './method.ts';

/** Stands in for a method where a run only cleans. It is in no list of methods. */
export const keepAll = defineMethod({
  id: NO_METHOD,
  title: 'No selection',
  kind: 'subset',
  summary: 'Keeps every row that the steps leave.',
  citation: null,
  adaptation: null,
  caution: null,
  needs: [],
  choosesSize: true,
  parameters: {},
  fit: async () => ({ model: null }),
  select: ({ pool, seed }) => ({
    rows: positions(pool.size),
    // Where a limit removes rows, their place in the file must not decide which.
    preference: () => ({
      rankings: [new Random(seedFor(seed, 'keep-all')).shuffle(positions(pool.size))],
    }),
    describe: () => ({}),
  }),
});
