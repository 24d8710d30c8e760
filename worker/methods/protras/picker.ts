import { featuresFor, type Metric } from '../../signals/directions.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { isExhausted, noPicks, type Traversal } from './cover.ts';
import { traverseTask } from './traverse.ts';

const FEWEST_PICKS = 128;
const STOPS_PER_DOUBLING = 4;

/** Runs stop only at a few sizes, so that budgets close to each other share a cached one. */
function stopFor(count: number): number {
  const doublings = Math.ceil(STOPS_PER_DOUBLING * Math.log2(count)) / STOPS_PER_DOUBLING;
  return Math.max(FEWEST_PICKS, count, Math.round(2 ** doublings));
}

/** Makes picks as they are needed. Each answer begins with the same picks, whatever came before. */
export class Picker {
  private readonly metric: Metric;
  private longest = noPicks;

  constructor(metric: Metric) {
    this.metric = metric;
  }

  /** At least `count` picks, or all that there are. */
  async reach(context: Context, count: number): Promise<Traversal> {
    const earlier = this.longest;
    if (earlier.picks.length >= count || isExhausted(earlier)) return earlier;
    const { compute, job, pool } = context;
    const stop = Math.min(pool.size, stopFor(count));
    const key = { name: 'protras 1', uses: [], parameters: [this.metric, stop] };
    const found = await remember(context, key, async () => {
      const input = { matrix: await featuresFor(context, this.metric), earlier, count: stop };
      return (await compute.map(traverseTask, [input], job, 'Picking representatives'))[0];
    });
    if (found.picks.length > this.longest.picks.length) this.longest = found;
    return found;
  }

  /** How many picks first bring the cost under `tolerance`, or to 0; but at most `limit`. */
  async countFor(context: Context, tolerance: number, limit: number): Promise<number> {
    for (let count = 1; ;) {
      const { costs } = await this.reach(context, count);
      const crossing = costs.findIndex((cost) => cost < tolerance || cost === 0);
      if (crossing >= 0) return Math.min(limit, crossing + 1);
      if (costs.length >= limit) return limit;
      count = Math.min(limit, 2 * costs.length);
    }
  }
}
