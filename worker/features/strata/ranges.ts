/** The strata of a number: ranges between its quantiles, narrower in the tails. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { LabelNumbers } from '../../../protocol/dataset/tasks.ts';
import { countAtMost } from '../../compute/order.ts';
import type { Strata } from './strata.ts';

const MOST_EVEN_RANGES = 10;
const TAILS = [0.01, 0.03];
/** A range is not cut so fine that it holds fewer rows. */
const FEWEST_ROWS = 20;
const MOST_SAMPLED = 100_000;

function cutShares(rows: number): number[] {
  const ranges = Math.max(2, Math.min(MOST_EVEN_RANGES, Math.floor(rows / FEWEST_ROWS)));
  const even = Array.from({ length: ranges - 1 }, (_, at) => (at + 1) / ranges);
  const tails = TAILS.filter((share) => share * rows >= FEWEST_ROWS);
  return [...tails, ...even, ...tails.map((share) => 1 - share).reverse()];
}

/** The shortest number near `value` that stays within these bounds, so that an edit seldom moves it. */
function shortened(value: number, low: number, high: number): number {
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (rounded > low && rounded <= high) return rounded;
  }
  return value;
}

/** Each is the least value of a range. A value that most rows share gets a range to itself. */
function edgesOf(sorted: Float64Array): number[] {
  const slack = Math.floor((TAILS[0] * sorted.length) / 4);
  const edges = cutShares(sorted.length).flatMap((share) => {
    const at = Math.floor(share * sorted.length);
    const first = sorted[at] === sorted[0] ? countAtMost(sorted, sorted[0]) : at;
    if (first >= sorted.length) return [];
    const value = sorted[first];
    const [low, high] = [sorted[first - slack - 1], sorted[first + slack]];
    return [shortened(value, Math.max(low ?? sorted[0], sorted[0]), high ?? value)];
  });
  return [...new Set(edges)].sort((a, b) => a - b);
}

export function rangeStrata({ numbers }: LabelNumbers): Strata {
  const known = numbers.filter((value) => !Number.isNaN(value));
  const stride = Math.ceil(known.length / MOST_SAMPLED);
  const edges = edgesOf(known.filter((_, at) => at % stride === 0).sort());
  const names = edges.map((edge, at) => (at ? `${edges[at - 1]} to ${edge}` : `under ${edge}`));
  return {
    names: [...names, edges.length > 0 ? `${edges.at(-1)} and over` : 'any value'],
    of: (values) =>
      Int32Array.from((values as LabelNumbers).numbers, (value) =>
        Number.isNaN(value) ? UNLABELLED : countAtMost(edges, value),
      ),
  };
}
