import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { strataOf } from '../../features/target.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { defineMethod } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { inClassOf } from '../reasons.ts';

export const random = defineMethod({
  id: 'random',
  title: 'Random',
  kind: 'subset',
  summary: 'The baseline to beat: a random draw that keeps the class proportions.',
  citation: null,
  adaptation: null,
  caution: null,
  needs: [],
  choosesSize: false,
  parameters: classBudgetParameters,

  async fit({ pool, seed }) {
    const shuffled = new Random(seedFor(seed, 'random')).shuffle(positions(pool.size));
    return { model: strataOf(pool.target, shuffled) };
  },

  select: ({ pool }, strata, budget, budgets) => ({
    rows: takeLeading(strata, classQuotas(pool, strata, budget, budgets)),
    preference: () => ({ rankings: strata }),
    describe: () => ({ reasonOf: (row) => `not drawn at random${inClassOf(pool, row)}` }),
  }),
});
