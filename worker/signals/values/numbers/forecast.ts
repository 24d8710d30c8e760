/** Predicts each row's number, and how far off that may be, from the other rows. */
import type { Work } from '../../../compute/compute.ts';
import type { Matrix } from '../../../compute/matrix.ts';
import { deviationIn, quantileIn } from '../../../compute/quantiles.ts';
import type { BinnedColumn } from '../../../models/trees/bins.ts';
import type { Fold } from '../fold-outputs.ts';
import { thinned } from '../thinned.ts';
import { blend } from './blend.ts';
import type { Forecast } from './mistakes.ts';
import { networkNumbers, ridgeOutputs, shared, treeOutputs } from './regressors.ts';
import { spreadsOf, widenAtTheEdges } from './spread.ts';
import { slopeOf, unwarped, warped, type Warp } from './warp.ts';

const TREES = {
  rough: { trees: 25, rate: 0.35, mostRows: 12_000 },
  fine: { trees: 80, rate: 0.15, mostRows: 100_000 },
};
const CLIP = 3;
/** With so many rows, a network adds nothing to trees that see every column. */
const AMPLE_ROWS = 10_000;
/** No spread is below this share of the step to which the labels are rounded. */
const ROUNDING_SPREAD = 0.3;

export interface Evidence {
  /** The working features, and those that trees split on. */
  features: Matrix;
  columns: BinnedColumn[];
  /** The curator's own predictions, which replace the models'. */
  own?: Float64Array;
}

export interface Round {
  /** The labels, and the same `dithered`. */
  values: Float64Array;
  smooth: Float64Array;
  warp: Warp;
  step: number;
  /** The rows with a value that is neither a spike nor doubted, and how far each row is believed. */
  trusted: Int32Array;
  weights: Float32Array;
  folds: Fold[];
  /** It only has to find the gross errors, for the next round to leave out. */
  isRough: boolean;
  stage: string;
}

export function treeShapeFor(rows: number): { depth: number; leafWeight: number } {
  return { depth: rows < 5000 ? 4 : 6, leafWeight: rows < 5000 ? 4 : 10 };
}

/** `plain` is the models' mean, in which no fit to the labels has had a part. */
export async function forecastOf(
  work: Work,
  evidence: Evidence,
  { values, smooth, warp, step, trusted, weights, folds, isRough, stage }: Round,
  isUsed: (row: number) => boolean,
): Promise<Forecast & { plain: Float32Array }> {
  const { features, columns, own } = evidence;
  const sorted = Float64Array.from(thinned(trusted, 20_000), (row) =>
    warped(warp, smooth[row]),
  ).sort();
  const [middle, deviation] = [quantileIn(sorted, 0.5), deviationIn(sorted) || 1];
  const standard = (value: number): number => (warped(warp, value) - middle) / deviation;
  // Before any row is doubted, the extremes are held in, for the models that square their errors.
  const [low, high] = [isRough ? 0.02 : 0, isRough ? 0.98 : 1].map(
    (share, side) => (quantileIn(sorted, share) - middle) / deviation + (side ? 1 : -1),
  );
  const held = (value: number): number => Math.max(low, Math.min(high, value));
  const targets = shared(values.map((value) => held(standard(value))));
  const taught = { targets, weights: shared(weights), folds, stage };
  const trees = {
    ...TREES[isRough ? 'rough' : 'fine'],
    ...treeShapeFor(trusted.length),
    columns,
    clip: CLIP,
  };
  const needsNetwork = features.rows < AMPLE_ROWS || columns.length < features.columns;
  const unheld = own
    ? [Float32Array.from(own, standard)]
    : await Promise.all([
        treeOutputs(work, taught, trees),
        ridgeOutputs(work, taught, features),
        ...(isRough || !needsNetwork ? [] : [networkNumbers(work, taught, features)]),
      ]);
  const outputs = unheld.map((each) => each.map(held));
  const centres = blend(outputs, taught);
  const spreads = await spreadsOf(
    work,
    columns,
    { ...taught, targets: Float32Array.from(smooth, standard) },
    { centres, outputs, trusted, isUsed },
  );
  widenAtTheEdges(spreads, centres, Float32Array.from(values, standard), isUsed);
  const warpedCentres = Float64Array.from(centres, (centre) => middle + deviation * centre);
  return {
    warp,
    centres: warpedCentres,
    spreads: warpedCentres.map((centre, row) =>
      Math.max(
        deviation * spreads[row],
        ROUNDING_SPREAD * step * slopeOf(warp, unwarped(warp, centre)),
      ),
    ),
    plain: centres.map((_, row) => outputs.reduce((sum, each) => sum + each[row], 0)),
  };
}
