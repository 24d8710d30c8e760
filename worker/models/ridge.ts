import { solveSymmetric } from '../compute/cholesky.ts';
import { tensor, type Device, type Program } from '../compute/device.ts';
import { gatherRows, spans } from '../compute/matrix.ts';
import type { Examples } from './classifier.ts';

/**
 * Ridge regression from f = [features, 1] to one-hot labels: W = (FᵀF + penalty I)⁻¹ FᵀY.
 * The squared error is summed, and the bias is penalised like any weight.
 *
 * A set of rows enters only through its sums: FᵀF, then YᵀF, in one float64 array. Sums of
 * disjoint sets add, which is what lets a window slide.
 */
export type RidgeSums = Float64Array;

/** For each class, its weights and then its bias. */
export type RidgeWeights = Float64Array;

const BLOCK_ROWS = 512;

type Precision = 'float32' | 'float64';

function crossProductIn(precision: Precision): Program<'product'> {
  return {
    key: `cross-product ${precision}`,
    build(graph) {
      const rows = graph.input('rows', precision);
      return { product: rows.transposedTimes(rows) };
    },
  };
}

export const crossProduct = crossProductIn('float64');

export function emptySums({ features, classCount }: Examples): RidgeSums {
  return new Float64Array((features.columns + 1) * (features.columns + 1 + classCount));
}

/** Adds `other` to `sums`, or with a sign of -1 takes it away. */
function addSums(sums: RidgeSums, other: ArrayLike<number>, sign: 1 | -1): void {
  for (let at = 0; at < other.length; at++) sums[at] += sign * other[at];
}

/** Writes each row's [features, 1] into `block`, and adds it to its class's part of `sums`. */
function fillBlock(
  { features, labels }: Examples,
  rows: Int32Array,
  block: Float32Array | Float64Array,
  sums: RidgeSums,
  sign: 1 | -1,
): void {
  const [{ columns }, { data }] = [features, gatherRows(features, rows)];
  const width = columns + 1;
  for (let at = 0; at < rows.length; at++) {
    const [from, to] = [at * columns, at * width];
    const classSums = (width + labels[rows[at]]) * width;
    for (let i = 0; i < columns; i++)
      sums[classSums + i] += sign * (block[to + i] = data[from + i]);
    block[to + columns] = 1;
    sums[classSums + columns] += sign;
  }
}

/** Adds the rows to `sums`, or with a sign of -1 takes them away. `precision` is that of a block's products. */
export async function addRows(
  device: Device,
  examples: Examples,
  sums: RidgeSums,
  rows: Int32Array,
  sign: 1 | -1 = 1,
  precision: Precision = 'float64',
): Promise<void> {
  const [width, program] = [examples.features.columns + 1, crossProductIn(precision)];
  const length = Math.min(BLOCK_ROWS, rows.length) * width;
  const buffer = precision === 'float32' ? new Float32Array(length) : new Float64Array(length);
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    const block = buffer.subarray(0, (end - start) * width);
    fillBlock(examples, rows.subarray(start, end), block, sums, sign);
    const { product } = await device.run(program, { rows: tensor(block, end - start, width) });
    addSums(sums, product.data as typeof buffer, sign);
  }
}

export function solveRidge({ features }: Examples, sums: RidgeSums, penalty: number): RidgeWeights {
  const width = features.columns + 1;
  const system = sums.slice(0, width * width);
  for (let i = 0; i < width; i++) system[i * width + i] += penalty;
  return solveSymmetric(system, width, sums.subarray(width * width));
}

function predictionProgram(classCount: number): Program<'predicted'> {
  return {
    key: `ridge-predict ${classCount}`,
    build(graph) {
      const outputs = graph
        .input('rows')
        .timesTransposed(graph.input('slopes'), graph.input('bias'));
      return { predicted: outputs.reshape([-1, classCount]).argmax(1) };
    },
  };
}

/** For each model, how many of `rows` it classifies rightly. Tied outputs go to the lower class. */
export async function countHits(
  device: Device,
  { features, labels, classCount }: Examples,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number[]> {
  const { columns } = features;
  const outputs = models.length * classCount;
  const slopes = tensor(new Float32Array(outputs * columns), outputs, columns);
  const bias = tensor(new Float32Array(outputs), outputs);
  for (let output = 0; output < outputs; output++) {
    const [model, start] = [
      models[Math.floor(output / classCount)],
      (output % classCount) * (columns + 1),
    ];
    slopes.data.set(model.subarray(start, start + columns), output * columns);
    bias.data[output] = model[start + columns];
  }

  const hits = models.map(() => 0);
  const buffer = new Float32Array(BLOCK_ROWS * columns);
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    const inputs = { rows: gatherRows(features, rows.subarray(start, end), buffer), slopes, bias };
    const { predicted } = await device.run(predictionProgram(classCount), inputs);
    // The low halves of the int64 classes, read without making a BigInt of each.
    const classes = new Int32Array(predicted.data.buffer);
    for (let at = start, cell = 0; at < end; at++) {
      const label = labels[rows[at]];
      for (let model = 0; model < hits.length; model++, cell += 2) {
        hits[model] += Number(classes[cell] === label);
      }
    }
  }
  return hits;
}
