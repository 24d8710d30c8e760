import { rowsWhere } from '../compute/order.ts';
import { favouriteSlot, type OutOfFoldLogits } from './out-of-fold.ts';

/** A class stands out if its surest rows miss their label twice as often as is usual, and so much more. */
const EXCESS = { rate: 0.15, errors: 2.5 };
/** The usual rate is that of the class at this quantile, so most classes may overlap. */
const USUAL_QUANTILE = 1 / 3;
/**
 * The lower quartile of the margins over the upper one. It is 0.28 where a boundary cuts one
 * Gaussian in half, and 0.4 for two that lie three deviations apart.
 */
const CROWDED_BOUNDARY = 0.4;

function commonest(values: Int32Array): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

/** Whether many of the rows lie close to the boundary between their predicted class and `rival`. */
function crowdsBoundary(outOfFold: OutOfFoldLogits, rows: Int32Array, rival: number): boolean {
  const { width, classes, logits } = outOfFold;
  const margins = Float32Array.from(rows, (row) => {
    let slot = row * width;
    while (classes[slot] !== rival && slot < (row + 1) * width - 1) slot++;
    return logits[favouriteSlot(outOfFold, row)] - logits[slot];
  }).sort();
  return margins[rows.length >> 2] <= CROWDED_BOUNDARY * margins[(3 * rows.length) >> 2];
}

/**
 * For each class, whether it is hard rather than mislabelled. Even the surest predictions of both
 * kinds miss the label often, but only a hard class has no gap between itself and the class that
 * it is taken for. `predicted` are each class's predicted rows, and `surest` the surest of them.
 */
export function overlappingClasses(
  outOfFold: OutOfFoldLogits,
  predicted: Int32Array[],
  surest: Int32Array[],
): boolean[] {
  const labelOf = (row: number): number => outOfFold.classes[row * outOfFold.width];
  const missed = surest.map((rows, own) => rowsWhere(rows, (row) => labelOf(row) !== own));
  const rates = missed.map(({ length }, own) => length / surest[own].length);
  const known = rates.filter(Number.isFinite).sort((a, b) => a - b);
  const usual = known[Math.floor(USUAL_QUANTILE * (known.length - 1))];
  return rates.map((rate, own) => {
    const between = (rate + usual) / 2;
    const error = Math.sqrt((between * (1 - between)) / surest[own].length);
    const standsOut = rate - usual > Math.max(usual, EXCESS.rate, EXCESS.errors * error);
    return (
      standsOut && crowdsBoundary(outOfFold, predicted[own], commonest(missed[own].map(labelOf)))
    );
  });
}
