/** How far off each row's prediction may be, in units of the labels' deviation. */
import type { Work } from '../../../compute/compute.ts';
import { positions, rowsWhere, sortedBy } from '../../../compute/order.ts';
import { quantileIn } from '../../../compute/quantiles.ts';
import { binValues, type BinnedColumn } from '../../../models/trees/bins.ts';
import { thinned } from '../thinned.ts';
import { shared, treeOutputs, type Taught } from './regressors.ts';

const EDGE = { rows: 6, share: 0.03, spread: 0.5 };
const DISAGREEMENT_SHARE = 0.3;
const SPREAD_TREES = { trees: 20, rate: 0.18, depth: 3, clip: 3, mostRows: 12_000 };
/** The weight that a doubted row keeps in learning the spread, so that a wide region is not taken for a wrong one. */
const LEAST_SPREAD_WEIGHT = 0.1;
const LEAST_SPREAD = 1e-3;

/** Trees learn the log of the errors' size from the features, the prediction and the models' disagreement. */
export async function spreadsOf(
  work: Work,
  columns: BinnedColumn[],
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

/** Nothing shows how far the labels go on beyond the few most extreme predictions. */
export function widenAtTheEdges(
  spreads: Float32Array,
  centres: Float32Array,
  labels: Float32Array,
  isUsed: (row: number) => boolean,
): void {
  const rising = sortedBy(rowsWhere(positions(centres.length), isUsed), centres);
  const edge = Math.min(EDGE.rows, Math.ceil(EDGE.share * rising.length));
  const outward = [
    ...rising.subarray(0, edge).filter((row) => labels[row] < centres[row]),
    ...rising.subarray(-edge).filter((row) => labels[row] > centres[row]),
  ];
  for (const row of outward) spreads[row] = Math.max(spreads[row], EDGE.spread);
}
