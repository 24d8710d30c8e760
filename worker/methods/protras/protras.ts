import { counted, formatCount } from '../../../protocol/words.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import type { Metric } from '../../signals/directions.ts';
import { featuresFor, metricParameter } from '../../signals/directions.ts';
import { defineMethod } from '../method.ts';
import { ledBy } from '../preference.ts';
import { coverAfter, weightedRows } from './cover.ts';
import { costCurve, figure, groupScatter, rowScores } from './evidence.ts';
import { costsOf, coverBy } from './exchanged.ts';
import { isByRegion, Picker, REGION_ROWS } from './picker.ts';

/** The per-row scores describe a sample of a tenth of the rows, up to this many. */
const MOST_SCORED_PICKS = 1000;

export const protras = defineMethod({
  id: 'protras',
  title: 'ProTraS',
  kind: 'subset',
  summary:
    "When you want a small, weighted likeness of the data's shape, to cluster, plot or read through.",
  citation: 'ProTraS: A Probabilistic Traversing Sampling Algorithm',
  adaptation:
    'A budget can take the place of the tolerance, which can also be relative. Embeddings are scaled as a whole and not column by column, and more than 256 columns are cut to their leading subspace.',
  caution:
    'It favours outlying rows and ignores labels, so for training it can lose to random at small budgets, and its weights amplify wrong labels.',
  needs: ['features'],
  choosesSize: true,
  parameters: {
    epsilon: {
      type: 'number',
      title: 'Tolerance (epsilon)',
      help: 'With no budget, stop once the cost is below this. It is a distance, not a percentage.',
      stage: 'select',
      default: 0.1,
      min: 0,
      max: 1_000_000,
    },
    relative: {
      type: 'boolean',
      title: 'Relative tolerance',
      help: 'Read the tolerance as a share of the cost of one row alone. Suits many columns.',
      stage: 'select',
      default: false,
    },
    limit: {
      type: 'integer',
      title: 'Most rows',
      help: 'With no budget, stop at this many rows even if the tolerance is not met.',
      stage: 'select',
      default: 2000,
      min: 1,
      max: 10_000_000,
    },
    metric: metricParameter,
  },

  async fit(context, { metric }) {
    const { size } = context.pool;
    const picker = new Picker(metric as Metric);
    const wanted = Math.min(MOST_SCORED_PICKS, Math.ceil(size / 10));
    const traversal = await picker.reach(context, wanted);
    const cover = coverAfter(traversal, Math.min(wanted, traversal.picks.length), size);
    return {
      model: { picker, metric: metric as Metric, firstCost: traversal.costs[0] },
      scores: rowScores(traversal, cover),
    };
  },

  async select(context, { picker, metric, firstCost }, budget, { epsilon, relative, limit }) {
    const tolerance = relative ? epsilon * firstCost : epsilon;
    const size = budget ?? (await picker.countFor(context, tolerance, limit));
    const traversal = await picker.reach(context, size);
    const count = Math.min(size, traversal.picks.length);
    const cover = coverAfter(traversal, count, context.pool.size);

    const cost = traversal.costs[count - 1];
    const warnings: string[] = [];
    if (isByRegion(context.pool.size, count)) {
      warnings.push(
        `The result is approximate: the rows are cut into regions of at most ${formatCount(REGION_ROWS)}, and all but the first few picks stand only for rows of their own region.`,
      );
    }
    if (count < size) {
      warnings.push(
        `The data has only ${counted(count, 'distinct row')}, so copies fill the rest of the budget.`,
      );
    }
    if (budget === null && cost > 0 && cost >= tolerance) {
      warnings.push(
        `Stopped at the limit of ${counted(limit, 'row')}, with the cost at ${figure(cost)} and not yet under ${figure(tolerance)}. Give a budget, or raise epsilon or the limit.`,
      );
    } else if (budget === null && size === context.pool.size && size > 1) {
      warnings.push(
        `The tolerance is met only by all ${formatCount(size)} rows. Give a budget, or raise epsilon.`,
      );
    }
    const { pool } = context;
    const { rows, weights } = weightedRows(traversal, cover, size);
    return {
      rows,
      preference() {
        // Beyond the picks, the rows that are represented worst come first.
        const farthest = sortedBy(positions(pool.size), cover.distances).reverse();
        return { rankings: ledBy([rows], [farthest], pool.size), covers: true };
      },
      async describe(kept) {
        const real =
          kept === rows
            ? cover
            : await coverBy(context, await featuresFor(context, metric), kept, rows, cover);
        const [realCost, meanDistance] =
          kept === rows ? [cost, traversal.meanDistances[count - 1]] : costsOf(real);
        return {
          weights: kept === rows ? weights : new Float32Array(real.weights),
          explanation: `Each kept row is weighted by the rows nearest to it, which lie ${figure(meanDistance)} away on average. The cost is ${figure(realCost)}, against ${figure(firstCost)} for one row alone.`,
          diagnostics: [
            costCurve(traversal, count, budget === null ? tolerance : null),
            groupScatter(real),
          ],
          warnings,
          reasonOf: (row) =>
            `row ${pool.sourceRows[kept[real.owners[row]]]} stands for it, at a distance of ${figure(real.distances[row])}`,
        };
      },
    };
  },
});
