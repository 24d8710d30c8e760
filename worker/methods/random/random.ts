import { groupRows, positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineMethod } from '../method.ts';
import { takeProportionally } from '../quotas.ts';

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
  parameters: {},

  async fit({ pool, seed }) {
    const shuffled = new Random(seedFor(seed, 'random')).shuffle(positions(pool.size));
    // Unlabelled rows, whose label is -1, form a stratum of their own.
    const strata = pool.labels.map((label) => label + 1);
    return { model: groupRows(shuffled, strata, pool.classNames.length + 1) };
  },

  select: (_context, strata, budget) => ({ rows: takeProportionally(strata, budget) }),
});
