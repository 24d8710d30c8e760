/** Values so far beyond all the others that no features are needed to doubt them. */
import { positions, rowsWhere } from '../../../compute/order.ts';
import { quantileIn } from '../../../compute/quantiles.ts';

/** Even in a Cauchy sample, the farthest value is so many times as far out as the next only once in as many samples. */
const GAP = 1000;
const MOST_WILD_SHARE = 0.01;

/** The chance that such a value is wrong. */
export const WILD_CHANCE = 1 - 1 / GAP;

/** On a logarithmic scale these lie within a heavy tail, so a model of the errors would excuse them. */
export function wildRows(values: Float64Array): Int32Array {
  const middle = quantileIn(values.toSorted(), 0.5);
  const rising = values.map((value) => Math.abs(value - middle)).sort();
  const first = Math.max(1, rising.length - Math.ceil(MOST_WILD_SHARE * rising.length));
  const gap = rising.findIndex(
    (far, at) => at >= first && rising[at - 1] > 0 && far > GAP * rising[at - 1],
  );
  if (gap < 0) return new Int32Array();
  return rowsWhere(
    positions(values.length),
    (row) => Math.abs(values[row] - middle) >= rising[gap],
  );
}
