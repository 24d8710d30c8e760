/** Predicts each row's number, and how far off that may be, from the other rows. */
import type { Work } from '../../../compute/compute.ts';
import { createMatrix, type Matrix } from '../../../compute/matrix.ts';
import { deviationIn, quantileIn } from '../../../compute/quantiles.ts';
import { binValues, type BinnedColumn } from '../../../models/trees/bins.ts';
import type { Fold } from '../fold-outputs.ts';
import { thinned } from '../thinned.ts';
import { blend } from './blend.ts';
import type { Forecast } from './mistakes.ts';
import { networkNumbers, ridgeOutputs, treeOutputs, type Taught } from './regressors.ts';
import { slopeOf, unwarped, warped, type Warp } from './warp.ts';

const TREES = {
  rough: { trees: 25, rate: 0.35, mostRows: 12_000 },
  fine: { trees: 80, rate: 0.15, mostRows: 100_000 },
};
const CLIP = 3;
const DISAGREEMENT_SHARE = 0.3;
/** With so many rows, a network adds nothing to trees that see every column. */
const AMPLE_ROWS = 10_000;
const SPREAD_TREES = { trees: 20, rate: 0.18, depth: 3, mostRows: 12_000 };
/** The weight that a doubted row keeps in learning the spread, so that a wide region is not taken for a wrong one. */
const LEAST_SPREAD_WEIGHT = 0.1;
/** No spread is below this share of the step to which the labels are rounded. */
const ROUNDING_SPREAD = 0.3;
/** Of the labels' deviation, likewise. */
const LEAST_SPREAD = 1e-3;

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

function shared(values: ArrayLike<number>): Float32Array {
  return createMatrix(values.length, 1, values).data;
}

export function treeShapeFor(rows: number): { depth: number; leafWeight: number } {
  return { depth: rows < 5000 ? 4 : 6, leafWeight: rows < 5000 ? 4 : 10 };
}

/** Trees learn the log of the errors' size from the features, the prediction and the models' disagreement. */
async function spreadsOf(
  work: Work,
  { columns }: Evidence,
  taught: Taught,
  {
    centres,
    outputs,
    trusted,
    isUsed,
  }: {
    centres: Float32Array;
    outputs: Float32Array[];
    trusted: Int32Array;
    isUsed: (row: number) => boolean;
  },
): Promise<Float32Array> {
  const errors = centres.map((centre, row) => Math.abs(taught.targets[row] - centre));
  const sample = thinned(trusted, 4000);
  const medianOf = (valueAt: (row: number) => number): number =>
    quantileIn(Float32Array.from(sample, valueAt).sort(), 0.5);
  const typical = medianOf((row) => errors[row]) + LEAST_SPREAD;
  const disagreement = centres.map((centre, row) =>
    outputs.reduce((sum, own) => sum + Math.abs(own[row] - centre), 0),
  );
  const logs = await treeOutputs(
    work,
    {
      ...taught,
      targets: shared(errors.map((error) => Math.log(error / typical + 0.2))),
      weights: shared(
        taught.weights.map((weight, row) =>
          isUsed(row) ? Math.max(weight, LEAST_SPREAD_WEIGHT) : 0,
        ),
      ),
    },
    {
      ...SPREAD_TREES,
      columns: [binValues(centres), binValues(disagreement), ...columns],
      leafWeight: Math.max(12, Math.min(60, trusted.length / 60)),
      clip: CLIP,
    },
  );
  // The trees may have learnt noise, or too little, so their variation is scaled by its own record.
  let [sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0];
  for (const row of sample) {
    const [x, y] = [logs[row], Math.log(errors[row] / typical + 0.05)];
    [sumX, sumY, sumXX, sumXY] = [sumX + x, sumY + y, sumXX + x * x, sumXY + x * y];
  }
  const { length } = sample;
  const slope = (sumXY - (sumX * sumY) / length) / (sumXX - sumX ** 2 / length + 1);
  const learnt = logs.map((log) => Math.exp(Math.max(0, Math.min(2, slope)) * log));
  // Rows beyond what the models know are too few for trees to learn from, but the models part ways there.
  const usual = medianOf((row) => disagreement[row] / learnt[row]) + 1e-9;
  const shapes = learnt.map((own, row) =>
    Math.hypot(own, (DISAGREEMENT_SHARE * disagreement[row]) / usual),
  );
  const scale = 1.35 * medianOf((row) => errors[row] / shapes[row]);
  return shapes.map((shape) => Math.max(LEAST_SPREAD, scale * shape));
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
    evidence,
    { ...taught, targets: Float32Array.from(smooth, standard) },
    { centres, outputs, trusted, isUsed },
  );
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
