/** The ways in which a number goes wrong, and how likely each makes a label. */
import { deviationIn } from '../../../compute/quantiles.ts';
import { thinned } from '../thinned.ts';
import { densityAt, type ErrorShape } from './error-shape.ts';
import { slopeOf, unwarped, warped, type Warp } from './warp.ts';

const GRID = { points: 161, reach: 5, rows: 300 };
/** As a share of the warped labels' deviation. It evens out the few rows that make the grid. */
const LEAST_BANDWIDTH = 0.12;
/** Added noise is at least so many times as wide as the row's own errors, or it would be taken for them. */
const TIMES_THE_SPREAD = 5;

/** Out-of-fold predictions of the warped labels, by row. */
export interface Forecast {
  warp: Warp;
  centres: Float64Array;
  spreads: Float64Array;
}

/** What a label must be multiplied by to undo each kind of slip. */
export const SLIPS = [[10], [0.1], [100, 1000], [0.01, 0.001], [-1]];
/** The first is a label from another row. The slips follow, and then four widths of added noise. */
export const MISTAKE_COUNT = 1 + SLIPS.length + 4;

/** Densities of a warped label. */
export interface Densities {
  right(row: number, value: number): number;
  /** Of the row's true label being `value` times `factor`. */
  slipped(row: number, value: number, factor: number): number;
  /** Writes one for each kind of mistake. */
  mistaken(row: number, value: number, into: Float64Array): void;
}

/**
 * The labels' density as the forecast has it. The labels' own has gaps and heaps that no forecast
 * follows, and rows in a heap would seem to have been swapped.
 */
function marginalOf(
  { centres, spreads }: Forecast,
  shape: ErrorShape,
  trusted: Int32Array,
  sorted: Float64Array,
): (warpedValue: number) => number {
  const [middle, deviation] = [
    sorted[sorted.length >> 1],
    deviationIn(sorted) || spreads[trusted[0]],
  ];
  const [rows, half] = [thinned(trusted, GRID.rows), (GRID.points - 1) / 2];
  const logs = new Float64Array(GRID.points).map((_, point) => {
    const at = middle + deviation * Math.sinh(((point - half) / half) * GRID.reach);
    let sum = 1e-300;
    for (const row of rows) {
      const spread = Math.hypot(spreads[row], LEAST_BANDWIDTH * deviation);
      sum += densityAt(shape, (at - centres[row]) / spread) / spread;
    }
    return Math.log(sum / rows.length);
  });
  return (value) => {
    const place = half + (half * Math.asinh((value - middle) / deviation)) / GRID.reach;
    if (!(place >= 0 && place < GRID.points - 1)) return 0;
    const point = Math.floor(place);
    return Math.exp(logs[point] + (place - point) * (logs[point + 1] - logs[point]));
  };
}

function normal(error: number, deviation: number): number {
  return (0.39894 * Math.exp(-0.5 * (error / deviation) ** 2)) / deviation;
}

export function densitiesOf(
  values: Float64Array,
  forecast: Forecast,
  shape: ErrorShape,
  trusted: Int32Array,
): Densities {
  const { warp, centres, spreads } = forecast;
  const sorted = Float64Array.from(thinned(trusted, 4000), (row) => values[row]).sort();
  const warpedSorted = sorted.map((value) => warped(warp, value));
  const [deviation, warpedDeviation] = [deviationIn(sorted), deviationIn(warpedSorted)];
  const marginal = marginalOf(forecast, shape, trusted, warpedSorted);
  const right: Densities['right'] = (row, value) =>
    densityAt(shape, (warped(warp, value) - centres[row]) / spreads[row]) / spreads[row];
  const slipped: Densities['slipped'] = (row, value, factor) =>
    value &&
    (right(row, value * factor) * Math.abs(factor) * slopeOf(warp, value * factor)) /
      slopeOf(warp, value);
  return {
    right,
    slipped,
    mistaken(row, value, into) {
      const [own, slope, predicted] = [
        warped(warp, value),
        slopeOf(warp, value),
        unwarped(warp, centres[row]),
      ];
      let kind = 0;
      into[kind++] = marginal(own);
      for (const factors of SLIPS) {
        let sum = 0;
        for (const factor of factors) sum += slipped(row, value, factor);
        into[kind++] = sum / factors.length;
      }
      const least = TIMES_THE_SPREAD * spreads[row];
      const [error, leastWidth] = [value - predicted, least / slopeOf(warp, predicted)];
      const widest = 10 * Math.max(deviation, leastWidth);
      into[kind++] = normal(own - centres[row], Math.max(least, warpedDeviation));
      into[kind++] = normal(error, Math.max(leastWidth, deviation)) / slope;
      into[kind++] = normal(error, Math.max(leastWidth, 2.5 * deviation)) / slope;
      // Beyond its body, every order of magnitude is about as likely as the last.
      into[kind] =
        1 /
        (slope * Math.hypot(widest, error) * 2 * (1 + Math.asinh(Math.abs(error) / widest)) ** 2);
    },
  };
}
