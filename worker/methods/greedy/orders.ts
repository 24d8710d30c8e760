import { positions } from '../../compute/order.ts';
import { strataOf } from '../../features/target.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { workingFeatures } from '../../signals/working-features.ts';
import { divideTask } from './divide.ts';
import { MOST_PAIRED_ROWS, type Greedy } from './greedy.ts';
import { mergePicks, mergeTask, type Order } from './merge.ts';

const LEADING_SHARE = 0.25;

/**
 * An order for each of the pool's `strataOf`. `leading` orders are the start of the `whole` ones:
 * they stop early in large regions, and only there, since small ones cost little to finish.
 */
export function greedyOrders<Settings>(
  context: Context,
  { name, task, settings, mostRows }: Greedy<Settings>,
  extent: 'leading' | 'whole',
): Promise<Order[]> {
  const { pool, compute, job } = context;
  const parameters = [settings, mostRows, extent];
  return remember(context, { name, uses: ['labels'], parameters }, async () => {
    const matrix = await workingFeatures(context);
    const classes = strataOf(pool.target).map((rows) => ({ matrix, rows, mostRows }));
    const divided = await compute.map(divideTask, classes, job, 'Dividing the rows');

    const inputs = divided.flat().map((rows) => {
      const stopsEarly = extent === 'leading' && rows.length > MOST_PAIRED_ROWS;
      const count = stopsEarly ? Math.ceil(LEADING_SHARE * rows.length) : rows.length;
      return { matrix, rows, count, settings };
    });
    const unclaimed = await compute.map(task, inputs, job, 'Ordering the rows');

    const orders: Order[] = [];
    for (const regions of divided) {
      const picks = unclaimed.splice(0, regions.length);
      if (regions.length <= 1) {
        orders.push(mergePicks({ regions, picks, opening: positions(regions.length) }));
        continue;
      }
      // The method itself orders the regions' first picks, for budgets too small to visit them all.
      const rows = Int32Array.from(regions, (region, at) => region[picks[at].points[0]]);
      const firsts = await compute.run(task, { matrix, rows, count: rows.length, settings }, job);
      orders.push(await compute.run(mergeTask, { regions, picks, opening: firsts.points }, job));
    }
    return orders;
  });
}
