/** Features cut at their quantiles, which is all that a tree needs of them. */
import { createMatrix, type Matrix } from '../../compute/matrix.ts';
import { countAtMost, positions } from '../../compute/order.ts';

const BINS = { fewest: 16, most: 128, rowsEach: 12 };
const SAMPLED_ROWS = 4096;
/** Growing a tree costs a step for each value outside its column's commonest bin. */
const MOST_VALUES_A_ROW = 64;
const MOST_COLUMNS = 400;
const SCREENING_GROUPS = 8;

export interface BinnedColumn {
  /** Each row's bin, in shared memory. */
  codes: Uint8Array;
  bins: number;
  /** The commonest bin. */
  usual: number;
}

interface Cut {
  column: number;
  /** The least value of each bin but the first. */
  edges: number[];
  usual: number;
  /** The share of the rows outside the usual bin. */
  density: number;
  /** How much of the target's variance the column explains alone, beyond chance. */
  gain: number;
}

function cutOf(
  { data, columns, rows }: Matrix,
  column: number,
  sample: Int32Array,
  target?: Float32Array,
): Cut {
  const values = new Float32Array(sample.length);
  for (let at = 0; at < sample.length; at++) values[at] = data[sample[at] * columns + column];
  const sorted = values.toSorted();
  const fewest = sorted.length / Math.max(BINS.fewest, Math.min(BINS.most, rows / BINS.rowsEach));
  const [edges, starts]: number[][] = [[], [0]];
  for (let at = 1; at < sorted.length; at++) {
    if (sorted[at] === sorted[at - 1]) continue;
    // A value that many rows share begins a bin, however few rows lie below it.
    const isCommon = sorted[at] === sorted[at + Math.ceil(fewest)];
    if (at - starts[edges.length] < fewest && !isCommon) continue;
    edges.push(sorted[at]);
    starts.push(at);
  }
  const sizes = starts.map((start, bin) => (starts[bin + 1] ?? sorted.length) - start);
  const usual = sizes.indexOf(Math.max(...sizes));
  const cut = { column, edges, usual, density: 1 - sizes[usual] / sorted.length, gain: 0 };
  if (!target) return cut;

  const [sums, counts] = [0, 0].map(() => new Float64Array(SCREENING_GROUPS));
  let [total, squares] = [0, 0];
  for (let at = 0; at < sample.length; at++) {
    const group = Math.floor((countAtMost(edges, values[at]) * SCREENING_GROUPS) / sizes.length);
    const own = target[sample[at]];
    sums[group] += own;
    counts[group]++;
    total += own;
    squares += own * own;
  }
  const mean = total / sample.length;
  const variance = squares / sample.length - mean * mean;
  const gainOf = (count: number, group: number): number =>
    count && count * (sums[group] / count - mean) ** 2 - variance;
  return { ...cut, gain: counts.reduce((sum, count, group) => sum + gainOf(count, group), 0) };
}

function binned({ data, columns, rows }: Matrix, { column, edges, usual }: Cut): BinnedColumn {
  const codes = new Uint8Array(new SharedArrayBuffer(rows));
  for (let row = 0; row < rows; row++)
    codes[row] = countAtMost(edges, data[row * columns + column]);
  return { codes, bins: edges.length + 1, usual };
}

function sampleOf(rows: number): Int32Array {
  const count = Math.min(rows, SAMPLED_ROWS);
  return positions(count).map((at) => Math.floor((at * rows) / count));
}

export function binValues(values: Float32Array): BinnedColumn {
  const matrix = createMatrix(values.length, 1, values);
  return binned(matrix, cutOf(matrix, 0, sampleOf(values.length)));
}

/** The columns that vary. Of wide features, only those that say most about `target` on their own. */
export function binFeatures(features: Matrix, target: Float32Array): BinnedColumn[] {
  const sample = sampleOf(features.rows);
  const cuts = Array.from({ length: features.columns }, (_, at) =>
    cutOf(features, at, sample, target),
  );
  let room = MOST_VALUES_A_ROW;
  return cuts
    .filter(({ edges }) => edges.length > 0)
    .sort((a, b) => b.gain - a.gain)
    .filter(({ density }, rank) => rank < MOST_COLUMNS && (room -= density) >= 0)
    .map((cut) => binned(features, cut));
}
