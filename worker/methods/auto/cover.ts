import type { Work } from '../../compute/compute.ts';
import { floats, tensor, type Program, type Tensor } from '../../compute/device.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { joinRows, positions } from '../../compute/order.ts';
import { columnMoments } from '../../compute/scaling.ts';
import { defineTask } from '../../compute/task.ts';

/** A group is covered in parts of at most this many rows, which bounds the kernel matrix. */
const PART_ROWS = 2048;
/** The parts take turns to give this many rows. */
const TURN_ROWS = 200;
/** Labels that vary inside a group weigh this much in the distances, against 1 for the features. */
const LABEL_WEIGHT = 0.5;

function varianceOf(matrix: Matrix, rows: Int32Array): number {
  return columnMoments(matrix, rows).deviations.reduce((sum, own) => sum + own ** 2, 0);
}

/** The part's features and then its labels, so that a row with a freak label is not taken for typical. */
function withLabels(features: Matrix, labels: Matrix, part: Int32Array): Matrix {
  const [ofFeatures, ofLabels] = [features, labels].map((matrix) => varianceOf(matrix, part));
  const scale = ofLabels > 1e-12 ? Math.sqrt((LABEL_WEIGHT * (ofFeatures || 1)) / ofLabels) : 0;
  const columns = features.columns + labels.columns;
  const data = new Float32Array(part.length * columns);
  part.forEach((row, at) => {
    data.set(rowOf(features, row), at * columns);
    data.set(
      rowOf(labels, row).map((value) => scale * value),
      at * columns + features.columns,
    );
  });
  return { rows: part.length, columns, data };
}

/** [a, -|a|² / 2, 1] and [b, 1, -|b|² / 2], whose product is -|a - b|² / 2, in units of the spread. */
function paddedRows(features: Matrix, part: Int32Array): Tensor<Float32Array>[] | undefined {
  const { means, deviations } = columnMoments(features, part);
  const spread = deviations.reduce((sum, deviation) => sum + deviation ** 2, 0) / 2;
  if (spread === 0) return undefined;
  const { columns, data } = features;
  const [width, scale] = [columns + 2, 1 / Math.sqrt(spread)];
  const left = new Float32Array(part.length * width);
  for (let at = 0; at < part.length; at++) {
    let squares = 0;
    for (let column = 0; column < columns; column++) {
      const value = (data[part[at] * columns + column] - means[column]) * scale;
      left[at * width + column] = value;
      squares += value * value;
    }
    left[at * width + columns] = -squares / 2;
    left[at * width + columns + 1] = 1;
  }
  const right = left.slice();
  for (let cell = columns; cell < left.length; cell += width) {
    right[cell] = 1;
    right[cell + 1] = left[cell];
  }
  return [left, right].map((values) => tensor(values, part.length, width));
}

const gaussianKernel: Program<'kernel' | 'totals'> = {
  key: 'auto-gaussian-kernel',
  build(graph) {
    const kernel = graph
      .input('left')
      .timesTransposed(graph.input('right'))
      .atLeast(-30)
      .map('Exp');
    return { kernel, totals: kernel.sum(1) };
  },
};

/** Kernel herding: each next row is the one most like the part, and least like those before it. */
function herdingOrder(part: Int32Array, kernel: Float32Array, totals: Float32Array): Int32Array {
  const count = part.length;
  const typicality = totals.map((total) => total / count);
  const covered = new Float64Array(count);
  const [order, waiting] = [new Int32Array(count), positions(count)];
  let next = typicality.indexOf(Math.max(...typicality));
  for (let taken = 0; taken < count; taken++) {
    const [start, share, left] = [waiting[next] * count, 1 / (taken + 2), count - taken - 1];
    order[taken] = part[waiting[next]];
    for (const values of [waiting, typicality, covered])
      values.copyWithin(next, next + 1, left + 1);
    next = 0;
    for (let at = 0, best = -Infinity; at < left; at++) {
      const need = typicality[at] - share * (covered[at] += kernel[start + waiting[at]]);
      if (need <= best) continue;
      best = need;
      next = at;
    }
  }
  return order;
}

interface Covered {
  features: Matrix;
  /** The wanted outputs, where the groups are only strata. */
  labels?: Matrix;
}

const herd = defineTask(
  import.meta.url,
  'herd',
  async ({ features, labels, part }: Covered & { part: Int32Array }, { device }) => {
    if (part.length < 3) return part;
    const padded = labels
      ? paddedRows(withLabels(features, labels, part), positions(part.length))
      : paddedRows(features, part);
    if (!padded) return part;
    const [left, right] = padded;
    const { kernel, totals } = await device.run(gaussianKernel, { left, right });
    return herdingOrder(part, floats(kernel), floats(totals));
  },
);

function partsOf(group: Int32Array): Int32Array[] {
  const count = Math.ceil(group.length / PART_ROWS);
  const edge = (at: number): number => Math.floor((at * group.length) / count);
  return Array.from({ length: count }, (_, at) => group.slice(edge(at), edge(at + 1)));
}

function inTurns(parts: Int32Array[]): Int32Array {
  const turns: Int32Array[] = [];
  for (let start = 0; start < PART_ROWS; start += TURN_ROWS) {
    for (const part of parts) turns.push(part.subarray(start, start + TURN_ROWS));
  }
  return joinRows(turns);
}

/** Reorders each group, which must come shuffled, so that every prefix stands for all of it. */
export async function coveringOrders(
  { compute, job }: Work,
  features: Matrix,
  groups: Int32Array[],
  labels?: Matrix,
): Promise<Int32Array[]> {
  const parts = groups.map(partsOf);
  const inputs = parts.flat().map((part) => ({ features, labels, part }));
  const herded = await compute.map(herd, inputs, job, 'Covering the rows');
  return parts.map((own) => inTurns(herded.splice(0, own.length)));
}
