import { sortedBy } from '../../compute/order.ts';

const CONVINCING_ERRORS = 2.5;

/** By row, from -0.5 to 0.5 among `rows`. Equal values share their mean rank. */
export function centredRanks(values: ArrayLike<number>, rows: Int32Array): Float32Array {
  const [order, ranks] = [sortedBy(rows, values), new Float32Array(values.length)];
  for (let start = 0, end = 0; start < order.length; start = end) {
    do end++;
    while (end < order.length && values[order[end]] === values[order[start]]);
    for (let at = start; at < end; at++) ranks[order[at]] = (start + end) / 2 / order.length - 0.5;
  }
  return ranks;
}

/** Whether Spearman's correlation over `rows` is clearly above 0. */
export function agreesBeyondChance(
  predicted: ArrayLike<number>,
  given: ArrayLike<number>,
  rows: Int32Array,
): boolean {
  const [a, b] = [centredRanks(predicted, rows), centredRanks(given, rows)];
  const product = (x: Float32Array, y: Float32Array): number =>
    rows.reduce((sum, row) => sum + x[row] * y[row], 0);
  const correlation = product(a, b) / Math.sqrt(product(a, a) * product(b, b));
  return correlation * Math.sqrt(rows.length - 1) > CONVINCING_ERRORS;
}
