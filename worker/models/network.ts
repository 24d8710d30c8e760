import { floats, tensor, type Device, type Tensor } from '../compute/device.ts';
import { gatherRows, spans, type Matrix } from '../compute/matrix.ts';
import type { Job } from '../compute/job.ts';
import type { Random } from '../compute/random.ts';
import { Adam } from './adam.ts';
import { masker } from './dropout.ts';
import {
  errorNormProgram,
  lastLayerProgram,
  layerSizes,
  predictionProgram,
  stepProgram,
  STEPS_PER_CALL,
  stepsProgram,
  type Loss,
  type NetworkShape,
} from './network-programs.ts';

export { forward, layerSizes, type Loss, type NetworkShape } from './network-programs.ts';

const PREDICTION_BLOCK = 1024;
/** From this many training rows for each input, even the faint axes can be learnt from. */
const AMPLE_ROWS_AN_INPUT = 10;

export interface Regimen {
  steps: number;
  batchSize: number;
  /** How many values a row's target has. */
  targetWidth: number;
  /** Draws the hidden units that are dropped for each row of each step. Left out: none is. */
  dropout?: Random;
  /** Writes a step's rows, and its targets over zeros. Gives its learning rate. */
  prepare(step: number, rows: Float32Array, targets: Float32Array): number;
}

/** Uniform within 1 / sqrt(fan-in), as PyTorch starts a linear layer. */
function initialWeights(shape: NetworkShape, random: Random): Float32Array {
  const sizes = layerSizes(shape);
  const firstLayer = sizes[0] + sizes[1];
  const weights = new Float32Array(sizes.reduce((sum, size) => sum + size));
  for (let at = 0; at < weights.length; at++) {
    weights[at] =
      (2 * random.next() - 1) / Math.sqrt(at < firstLayer ? shape.inputs : shape.hidden);
  }
  return weights;
}

function onesFor(rows: number): Tensor {
  return tensor(new Float32Array(rows).fill(1), 1, rows);
}

/** A small network that learns by Adam on a device. */
export class Network {
  private readonly device: Device;
  private readonly shape: NetworkShape;
  private readonly loss: Loss;
  private readonly adam: Adam;
  private readonly isIsotropic: boolean;
  /** The input named `weights` of a program built on `forward`. Setting it keeps Adam's moments. */
  weights: Tensor;

  /** `rowCount` is how many distinct labelled rows it will learn from. */
  constructor(
    device: Device,
    shape: NetworkShape,
    loss: Loss,
    random: Random,
    rowCount = Infinity,
  ) {
    this.isIsotropic = rowCount < AMPLE_ROWS_AN_INPUT * shape.inputs;
    this.device = device;
    this.shape = shape;
    this.loss = loss;
    const weights = initialWeights(shape, random);
    this.weights = tensor(weights, weights.length);
    this.adam = new Adam(device, this.weights);
  }

  /** Before training: makes every row's outputs these, so that no random function is left in it. */
  startFrom(outputs: Float32Array): void {
    const { inputs, hidden } = this.shape;
    const weights = floats(this.weights).fill(0, (inputs + 1) * hidden);
    weights.set(outputs, weights.length - outputs.length);
  }

  /** What goes into the output layer for one batch, and what comes out. Needs hidden units. */
  lastLayer(rows: Tensor): Promise<Record<'inputs' | 'outputs', Tensor>> {
    return this.device.run(lastLayerProgram(this.shape), { rows, weights: this.weights });
  }

  /** Learns from one batch, and returns its outputs as they were before the update. */
  async step(rows: Tensor, targets: Tensor, learningRate: number): Promise<Float32Array> {
    const program = stepProgram(this.shape, this.loss, this.isIsotropic);
    const inputs = { rows, targets, ones: onesFor(rows.shape[0]), weights: this.weights };
    const { outputs, weights } = await this.adam.step(program, inputs, learningRate);
    this.weights = weights;
    return floats(outputs);
  }

  /** The whole of a training, which is quicker than a `step` at a time and ends in the same weights. */
  async train({ steps, batchSize, targetWidth, dropout, prepare }: Regimen): Promise<void> {
    const program = stepsProgram(this.shape, this.loss, this.isIsotropic, dropout !== undefined);
    const nextMask = dropout && masker(batchSize * this.shape.hidden, dropout);
    const block = (width: number): Tensor<Float32Array> =>
      tensor(new Float32Array(batchSize * width), batchSize, width);
    const batches = Array.from({ length: STEPS_PER_CALL }, () => ({
      rows: block(this.shape.inputs),
      targets: block(targetWidth),
    }));
    const ones = onesFor(batchSize);
    for (let first = 0; first < steps; first += STEPS_PER_CALL) {
      const inputs: Record<string, Tensor> = { ones, weights: this.weights };
      const rates = batches.map((own, at) => {
        // The last call is filled up with steps that repeat a batch at a rate of 0.
        const isDue = first + at < steps;
        const { rows, targets } = isDue ? own : batches[0];
        inputs[`rows${at}`] = rows;
        inputs[`targets${at}`] = targets;
        if (nextMask) inputs[`mask${at}`] = tensor(nextMask(), batchSize, this.shape.hidden);
        return isDue ? prepare(first + at, rows.data, targets.data.fill(0)) : 0;
      });
      this.weights = (await this.adam.step(program, inputs, ...rates)).weights;
    }
  }

  /** For a classifier: the length of each row's (softmax - one-hot label), from 0 to √2. */
  async errorNorms(
    { features, labels }: { features: Matrix; labels: Int32Array },
    rows: Int32Array,
    job: Job,
  ): Promise<Float32Array> {
    const program = errorNormProgram(this.shape);
    const all = new Float32Array(rows.length);
    const buffer = new Float32Array(Math.min(PREDICTION_BLOCK, rows.length) * features.columns);
    for (const { start, end } of spans(rows.length, PREDICTION_BLOCK)) {
      job.throwIfCancelled();
      const block = rows.subarray(start, end);
      const classes = tensor(new BigInt64Array(block.length), block.length, 1);
      // Written through their low halves, which spares a BigInt for each.
      const halves = new Int32Array(classes.data.buffer);
      for (let at = 0; at < block.length; at++) halves[2 * at] = labels[block[at]];
      const inputs = { rows: gatherRows(features, block, buffer), labels: classes };
      const { norms } = await this.device.run(program, { ...inputs, weights: this.weights });
      all.set(floats(norms), start);
    }
    return all;
  }

  /** The outputs for the given rows, row after row. */
  async predict(features: Matrix, rows: Int32Array): Promise<Float32Array> {
    const program = predictionProgram(this.shape);
    const predicted = new Float32Array(rows.length * this.shape.outputs);
    const buffer = new Float32Array(Math.min(PREDICTION_BLOCK, rows.length) * features.columns);
    for (const { start, end } of spans(rows.length, PREDICTION_BLOCK)) {
      const block = gatherRows(features, rows.subarray(start, end), buffer);
      const inputs = { rows: block, weights: this.weights };
      const { outputs } = await this.device.run(program, inputs);
      predicted.set(floats(outputs), start * this.shape.outputs);
    }
    return predicted;
  }
}
