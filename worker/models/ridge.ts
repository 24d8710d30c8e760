import { solveSymmetric } from '../compute/cholesky.ts';
import { floats, tensor, type Device, type Program, type Tensor } from '../compute/device.ts';
import type { Graph, Value } from '../compute/graph.ts';
import { gatherRows, rowOf, spans } from '../compute/matrix.ts';
import { outputsOf, type Examples } from './classifier.ts';
import type { Wanted } from './wanted.ts';

/**
 * Ridge regression from f = [features, 1] to one-hot labels, or to the wanted outputs:
 * W = (FᵀF + penalty I)⁻¹ FᵀY.
 * The squared error is summed, and the bias is penalised like any weight.
 *
 * A set of rows enters only through its sums: FᵀF, then YᵀF, in one float64 array. Sums of
 * disjoint sets add, which is what lets a window slide.
 */
export type RidgeSums = Float64Array;

/** For each output, its weights and then its bias. */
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

export function emptySums(examples: Examples): RidgeSums {
  const width = examples.features.columns + 1;
  return new Float64Array(width * (width + outputsOf(examples)));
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

/** Likewise, but adds the row to each output's part, times what is wanted of that output. */
function fillWantedBlock(
  { features, wanted }: Examples,
  rows: Int32Array,
  block: Float32Array | Float64Array,
  sums: RidgeSums,
  sign: 1 | -1,
): void {
  const [{ matrix }, width] = [wanted as Wanted, features.columns + 1];
  for (let at = 0; at < rows.length; at++) {
    block.set(rowOf(features, rows[at]), at * width);
    block[at * width + features.columns] = 1;
    for (let output = 0; output < matrix.columns; output++) {
      const [value, to] = [sign * matrix.data[rows[at] * matrix.columns + output], width + output];
      if (value !== 0)
        for (let i = 0; i < width; i++) sums[to * width + i] += value * block[at * width + i];
    }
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
  const fill = examples.wanted ? fillWantedBlock : fillBlock;
  const length = Math.min(BLOCK_ROWS, rows.length) * width;
  const buffer = precision === 'float32' ? new Float32Array(length) : new Float64Array(length);
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    const block = buffer.subarray(0, (end - start) * width);
    fill(examples, rows.subarray(start, end), block, sums, sign);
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

function outputsIn(graph: Graph): Value {
  return graph.input('rows').timesTransposed(graph.input('slopes'), graph.input('bias'));
}

function predictionProgram(classCount: number): Program<'predicted'> {
  return {
    key: `ridge-predict ${classCount}`,
    build: (graph) => ({ predicted: outputsIn(graph).reshape([-1, classCount]).argmax(1) }),
  };
}

const outputProgram: Program<'outputs'> = {
  key: 'ridge-outputs',
  build: (graph) => ({ outputs: outputsIn(graph) }),
};

/** The models as one layer, whose outputs are the first model's, then the second's, and so on. */
function sideBySide(examples: Examples, models: RidgeWeights[]): Record<string, Tensor> {
  const [{ columns }, each] = [examples.features, outputsOf(examples)];
  const outputs = models.length * each;
  const slopes = tensor(new Float32Array(outputs * columns), outputs, columns);
  const bias = tensor(new Float32Array(outputs), outputs);
  for (let output = 0; output < outputs; output++) {
    const [model, start] = [models[Math.floor(output / each)], (output % each) * (columns + 1)];
    slopes.data.set(model.subarray(start, start + columns), output * columns);
    bias.data[output] = model[start + columns];
  }
  return { slopes, bias };
}

/** A block of `rows` at a time, with each row's outputs under one model after another. */
export async function* ridgeOutputs(
  device: Device,
  examples: Examples,
  models: RidgeWeights[],
  rows: Int32Array,
): AsyncGenerator<{ block: Int32Array; outputs: Float32Array }> {
  const [{ features }, layer] = [examples, sideBySide(examples, models)];
  const buffer = new Float32Array(BLOCK_ROWS * features.columns);
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    const block = rows.subarray(start, end);
    const inputs = { rows: gatherRows(features, block, buffer), ...layer };
    yield { block, outputs: floats((await device.run(outputProgram, inputs)).outputs) };
  }
}

/** For each model, how many of `rows` it classifies rightly. Tied outputs go to the lower class. */
export async function countHits(
  device: Device,
  examples: Examples,
  models: RidgeWeights[],
  rows: Int32Array,
): Promise<number[]> {
  const [{ features, labels, classCount }, layer] = [examples, sideBySide(examples, models)];
  const hits = models.map(() => 0);
  const buffer = new Float32Array(BLOCK_ROWS * features.columns);
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    const inputs = { rows: gatherRows(features, rows.subarray(start, end), buffer), ...layer };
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
