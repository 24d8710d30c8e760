/** The labels as a mixture of right ones and several kinds of mistake, whose shares are estimated. */
import { thinned } from '../thinned.ts';
import { densityAt, improvedShape, PLAIN_SHAPE, type ErrorShape } from './error-shape.ts';
import { densitiesOf, MISTAKE_COUNT, type Densities, type Forecast } from './mistakes.ts';
import { warped } from './warp.ts';

const FITTED_ROWS = 3000;
const ROUNDS = 4;
const STEPS_A_ROUND = 15;
/** A kind of mistake must account for more than this share of the rows, and any but swapping for so many rows more, or it is taken not to occur. */
const TOLL = { share: 0.0005, rows: 0.7 };
/** In nats, for one degree of freedom. With few rows, a heavy tail would explain every mistake away. */
const TAIL_COST = 8;
/** Even so, a dataset is expected to hold so many swapped labels, and so many of each other kind. */
const FEWEST = { swapped: 0.3, other: 0.02 };

export interface Mixture {
  shape: ErrorShape;
  densities: Densities;
  /** Of the labels, for each kind of mistake. */
  shares: Float64Array;
}

export function totalOf(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

/** The density of a wrong label, from those of the kinds, which begin at `start`. */
export function mixed(shares: Float64Array, kinds: Float64Array, start = 0): number {
  let sum = 1e-300;
  for (let kind = 0; kind < MISTAKE_COUNT; kind++) sum += shares[kind] * kinds[start + kind];
  return sum;
}

/** One step of expectation-maximisation. */
function improvedShares(
  shares: Float64Array,
  rights: Float64Array,
  kinds: Float64Array,
  size: number,
): Float64Array {
  const [counts, right] = [new Float64Array(MISTAKE_COUNT), 1 - totalOf(shares)];
  for (let at = 0; at < rights.length; at++) {
    const start = at * MISTAKE_COUNT;
    const part = 1 / (right * rights[at] + mixed(shares, kinds, start));
    for (let kind = 0; kind < MISTAKE_COUNT; kind++) counts[kind] += part * kinds[start + kind];
  }
  return shares.map((share, kind) =>
    Math.max(
      (share * counts[kind] - (kind && TOLL.rows)) / rights.length - TOLL.share,
      (kind ? FEWEST.other : FEWEST.swapped) / size,
    ),
  );
}

/** Fitted to `all`. `trusted` are those of them that are so far thought to be right. */
export function fitMixture(
  values: Float64Array,
  forecast: Forecast,
  all: Int32Array,
  trusted: Int32Array,
): Mixture {
  const [{ warp, centres, spreads }, rows] = [forecast, thinned(all, FITTED_ROWS)];
  const errors = Float64Array.from(
    rows,
    (row) => (warped(warp, values[row]) - centres[row]) / spreads[row],
  );
  const [kinds, rights] = [new Float64Array(rows.length * MISTAKE_COUNT), errors.slice()];
  let shares: Float64Array = new Float64Array(MISTAKE_COUNT).fill(0.008).fill(0.04, 0, 1);
  let shape = PLAIN_SHAPE;
  for (let round = 0; ; round++) {
    if (round === 0 || round === 2) {
      const { mistaken } = densitiesOf(values, forecast, shape, trusted);
      rows.forEach((row, at) => mistaken(row, values[row], kinds.subarray(at * MISTAKE_COUNT)));
    }
    for (let at = 0; at < rows.length; at++)
      rights[at] = densityAt(shape, errors[at]) / spreads[rows[at]];
    for (let step = 0; step < STEPS_A_ROUND; step++)
      shares = improvedShares(shares, rights, kinds, all.length);
    if (round === ROUNDS)
      return { shape, shares, densities: densitiesOf(values, forecast, shape, trusted) };

    const right = 1 - totalOf(shares);
    const wrongs = errors.map(
      (_, at) => (spreads[rows[at]] * mixed(shares, kinds, at * MISTAKE_COUNT)) / right,
    );
    shape = improvedShape(shape, (tried) => {
      let sum = -TAIL_COST / tried.tail.freedom;
      for (let at = 0; at < errors.length; at++)
        sum += Math.log(densityAt(tried, errors[at]) + wrongs[at]);
      return sum;
    });
  }
}
