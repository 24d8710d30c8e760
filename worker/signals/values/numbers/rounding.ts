/** How a column's values are rounded. */
import { Random } from '../../../compute/random.ts';

/** The others may be errors. */
const USUAL_SHARE = 0.8;
const MOST_DIGITS = 6;

/** The largest round number of which most of the ascending values are multiples; 0 if there is none. */
export function stepOf(values: Float64Array): number {
  const sorted = values.filter((value) => value !== 0);
  const [low, high] = [
    sorted[Math.floor(0.1 * sorted.length)],
    sorted[Math.floor(0.9 * sorted.length)],
  ];
  const top = Math.floor(Math.log10(high - low || Math.abs(high) || 1));
  for (let power = top; power >= top - MOST_DIGITS; power--) {
    for (const factor of [5, 2.5, 1]) {
      const step = Number(`${factor}e${power}`);
      // Values that were stored in 32 bits miss their multiple by a little.
      const isMultiple = (value: number): boolean =>
        Math.abs(value - step * Math.round(value / step)) <=
        Math.min(1e-7 * Math.abs(value), step / 100);
      const count = sorted.reduce((sum, value) => sum + Number(isMultiple(value)), 0);
      if (count >= USUAL_SHARE * sorted.length) return step;
    }
  }
  return 0;
}

/** A multiple of `step` that is written without a trail of binary error. */
export function roundTo(value: number, step: number, round = Math.round): number {
  const multiple = round(value / step);
  // Adding 0 turns -0 into 0.
  return (step < 1 ? multiple / Math.round(1 / step) : multiple * step) + 0;
}

/**
 * The values spread evenly over all that would round to them. Densities are only comparable on
 * such values: at a whole number, a narrow one may be as high or as low as it likes.
 */
export function dithered(values: Float64Array, step: number, seed: number): Float64Array {
  const random = new Random(seed);
  return values.map((value) => value + step * (random.next() - 0.5));
}
