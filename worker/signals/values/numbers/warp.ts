/** A rising function of the label, under which its errors are about alike on both sides and at all sizes. */
import { deviationIn, quantileIn } from '../../../compute/quantiles.ts';
import { thinned } from '../thinned.ts';

const JUDGED_ROWS = 2000;
/** Of the Student distribution by which warps are compared. */
const FREEDOM = 4;
/** Of the warped labels' deviation. Where smaller errors lie says more about the models than the labels. */
const LEAST_ERROR = 0.05;
/** In nats a row, over the first candidate, which is all but linear. Models err most at the extremes anyway. */
const LEAST_GAIN = 0.04;

/** y becomes asinh((y - centre) / unit): linear within a unit of the centre, and a logarithm beyond. */
export interface Warp {
  centre: number;
  unit: number;
}

export function warped({ centre, unit }: Warp, value: number): number {
  return Math.asinh((value - centre) / unit);
}

export function unwarped({ centre, unit }: Warp, value: number): number {
  return centre + unit * Math.sinh(value);
}

export function slopeOf({ centre, unit }: Warp, value: number): number {
  const units = Math.abs(value - centre) / unit;
  // The square of a wild value would overflow.
  return units > 1e8 ? 1 / Math.abs(value - centre) : 1 / (unit * Math.sqrt(1 + units * units));
}

function candidatesFor(sorted: Float64Array): Warp[] {
  const [low, middle, high] = [0.03, 0.5, 0.97].map((share) => quantileIn(sorted, share));
  const [spread, size] = [deviationIn(sorted) || 1, Math.abs(middle)];
  const around = (centre: number, units: number[]): Warp[] =>
    units.filter(Boolean).map((unit) => ({ centre, unit }));
  return [
    ...around(middle, [30 * spread, 2 * spread, spread / 2]),
    ...around(0, [size, size / 3, size / 10, size / 100, low > 0 ? low : 0]),
    ...around(low, [2 * spread, spread / 2]),
    ...around(high, [2 * spread, spread / 2]),
  ];
}

/**
 * The warp that makes the errors of `rows` likeliest, as Box and Cox choose a power. Without
 * `predicted`, the errors are those of the median. The values must have been `dithered`.
 */
export function chooseWarp(values: Float64Array, all: Int32Array, predicted?: Float64Array): Warp {
  const rows = thinned(all, JUDGED_ROWS);
  const sorted = Float64Array.from(rows, (row) => values[row]).sort();
  const middle = quantileIn(sorted, 0.5);
  const spread = Float64Array.from(rows, (row) => values[row]);
  const likelihoodOf = (warp: Warp): number => {
    const errors = spread.map((own, at) =>
      Math.abs(warped(warp, own) - warped(warp, predicted?.[rows[at]] ?? middle)),
    );
    const least = LEAST_ERROR * deviationIn(sorted.map((own) => warped(warp, own)));
    const scale = Math.max(least, 1.35 * quantileIn(errors.toSorted(), 0.5)) || 1e-12;
    let sum = 0;
    for (let at = 0; at < rows.length; at++) {
      sum += Math.log(slopeOf(warp, spread[at]) / scale);
      sum -= ((FREEDOM + 1) / 2) * Math.log1p((errors[at] / scale) ** 2 / FREEDOM);
    }
    return sum;
  };
  return candidatesFor(sorted)
    .map((warp, at) => ({
      warp,
      likelihood: likelihoodOf(warp) - (at && LEAST_GAIN * rows.length),
    }))
    .reduce((best, each) => (each.likelihood > best.likelihood ? each : best)).warp;
}
