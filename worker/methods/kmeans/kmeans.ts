import type { Matrix } from '../../compute/matrix.ts';
import { Memo } from '../../compute/memo.ts';
import { joinRows, positions } from '../../compute/order.ts';
import { strataOf } from '../../features/target.ts';
import { nearestAmong } from '../../signals/nearest-among.ts';
import type { Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { histogramOf } from '../diagnostics.ts';
import { facilityGreedy } from '../facility-location/lazy-greedy.ts';
import type { Order } from '../greedy/merge.ts';
import { greedyOrders } from '../greedy/orders.ts';
import { regionWarnings } from '../greedy/selection.ts';
import { defineMethod } from '../method.ts';
import { inClassOf } from '../reasons.ts';
import { clusterTask, type Clustering } from './lloyd.ts';

/** Up to this many centres, a class is clustered whole however large it is. */
const MOST_CENTRES_UNDIVIDED = 256;

function clusterings(matrix: Matrix, { rows: order, regions }: Order, quota: number): Clustering[] {
  const isStart = new Set(order.subarray(0, quota));
  const isDivided = quota > Math.max(MOST_CENTRES_UNDIVIDED, regions.length);
  return (isDivided ? regions : [joinRows(regions)])
    .map((rows) => ({
      matrix,
      rows,
      starts: positions(rows.length).filter((at) => isStart.has(rows[at])),
    }))
    .filter(({ starts }) => starts.length > 0);
}

interface Clustered {
  rows: Int32Array;
  /** How many rows each cluster has. */
  sizes: Int32Array;
  /** For each pool row, the kept row of its cluster; -1 where its class keeps none. */
  owners: Int32Array;
}

/** Each row joins the nearest of `kept` in its class. */
async function clustersAround(
  context: Context,
  matrix: Matrix,
  strata: Int32Array[],
  kept: Int32Array,
): Promise<Clustered> {
  const { size, target } = context.pool;
  const [owners, sizes] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  const assign = async (centres: Int32Array, at: number): Promise<void> => {
    if (centres.length === 0) return;
    const nearest = await nearestAmong(context, matrix, strata[at], centres);
    strata[at].forEach((row, place) => sizes[(owners[row] = nearest.rows[place])]++);
  };
  await Promise.all(strataOf(target, kept).map(assign));
  return { rows: kept, sizes: kept.map((row) => sizes[row]), owners };
}

export const kmeans = defineMethod({
  id: 'kmeans',
  title: 'k-means',
  kind: 'subset',
  summary: 'For one typical row of each kind: makes a cluster per kept row, and keeps its middle.',
  citation: null,
  adaptation:
    'It runs in each class. The centres start on the rows that facility location picks, not on random ones, so they settle in a few rounds and the seed plays no part.',
  caution:
    'Wrong labels get clusters of their own, so on noisy labels it can lose to random. A larger budget need not keep the rows of a smaller one.',
  needs: ['features'],
  choosesSize: false,
  parameters: classBudgetParameters,

  async fit(context) {
    // Facility location's regions are small enough that its leading orders are whole.
    const orders = await greedyOrders(context, facilityGreedy, 'leading');
    const [matrix, strata] = [await workingFeatures(context), strataOf(context.pool.target)];
    return { model: { matrix, strata, orders, subsets: new Memo<Clustered>(16) } };
  },

  async select(context, { matrix, strata, orders, subsets }, budget, budgets) {
    const { pool, compute, job } = context;
    const quotas = classQuotas(pool, strata, budget, budgets);
    const { rows, ...clustered } = await subsets.get(quotas.join(), job, async () => {
      const inputs = orders.flatMap((order, at) => clusterings(matrix, order, quotas[at]));
      const found = await compute.map(clusterTask, inputs, job, 'Clustering');
      const owners = new Int32Array(pool.size).fill(-1);
      inputs.forEach((input, at) =>
        input.rows.forEach((row, place) => (owners[row] = found[at].owners[place])),
      );
      const sizes = joinRows(found.map((each) => each.sizes));
      return { rows: joinRows(found.map(({ kept }) => kept)), sizes, owners };
    });
    const divided = orders.filter((_, at) => quotas[at] > MOST_CENTRES_UNDIVIDED);
    return {
      rows,
      preference: () => ({ rankings: orders.map((order) => order.rows), covers: true }),
      async describe(kept) {
        const { sizes, owners } =
          kept === rows ? clustered : await clustersAround(context, matrix, strata, kept);
        return {
          diagnostics: [
            histogramOf('How many rows each kept row stands for', 'Rows in its cluster', [
              { name: 'Kept', values: sizes },
            ]),
          ],
          warnings: regionWarnings(pool, divided, facilityGreedy.mostRows),
          reasonOf: (row) =>
            owners[row] < 0
              ? `the budget is too small for a cluster${inClassOf(pool, row)}`
              : `row ${pool.sourceRows[owners[row]]} stands for its cluster`,
        };
      },
    };
  },
});
