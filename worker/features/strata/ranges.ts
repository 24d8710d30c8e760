/** The strata of a number: ranges between its quantiles, narrower in the tails. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { LabelNumbers } from '../../../protocol/dataset/tasks.ts';
import { countAtMost, joinRows, sumOf } from '../../compute/order.ts';
import type { Contrast, Strata, Stratified } from './strata.ts';

const MOST_EVEN_RANGES = 10;
const TAILS = [0.01, 0.03];
/** A range is not cut so fine that it holds fewer rows. */
const FEWEST_ROWS = 20;
const MOST_SAMPLED = 100_000;
/** Two ranges surely differ once this share of the rows lies between them. */
const LEAST_GAP = 0.05;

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

/** Neighbouring ranges overlap in any features, so they count as neither alike nor unlike. */
function contrast({ members }: Stratified, range: number): Contrast {
  const sizes = members.map(({ length }) => length);
  const between = (other: number): number =>
    sumOf(sizes.slice(Math.min(range, other) + 1, Math.max(range, other)));
  const near = members.filter((_, at) => at !== range && between(at) < LEAST_GAP * sumOf(sizes));
  return { alike: members[range], near: joinRows(near) };
}

export function rangeStrata({ numbers }: LabelNumbers): Strata {
  const known = numbers.filter((value) => !Number.isNaN(value));
  const stride = Math.ceil(known.length / MOST_SAMPLED);
  const edges = edgesOf(known.filter((_, at) => at % stride === 0).sort());
  const names = edges.map((edge, at) => (at ? `${edges[at - 1]} to ${edge}` : `under ${edge}`));
  names.push(edges.length > 0 ? `${edges.at(-1)} and over` : 'any value');
  return {
    names,
    edges,
    describe: (range) => (edges.length > 0 ? `the values ${names[range]}` : 'all values'),
    contrast,
    of: (values) =>
      Int32Array.from((values as LabelNumbers).numbers, (value) =>
        Number.isNaN(value) ? UNLABELLED : countAtMost(edges, value),
      ),
  };
}
