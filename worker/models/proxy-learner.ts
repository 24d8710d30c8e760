import { floats, tensor, type Tensor } from '../compute/device.ts';
import { gatherRows, spans } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import type { Random } from '../compute/random.ts';
import type { TaskContext } from '../compute/task.ts';
import { outputsOf, type Examples } from './classifier.ts';
import { learners, LEARNING_RATES } from './learner.ts';
import { objectiveOf, type Objective } from './objective.ts';
import { layerSizes, Network, type NetworkShape } from './network.ts';

const BLOCK_ROWS = 4096;
/** A network sums its batch. Scaling every batch to this length makes a short one count in full. */
const NOMINAL_BATCH = 128;

/** A row's gradient for the last layer is the outer product of its slopes and [inputs, 1]. */
export interface LastLayer {
  /** rows × hidden units. */
  inputs: Tensor<Float32Array>;
  /** rows × outputs: for classes, the softmax minus the one-hot label or a teacher's softmax. */
  slopes: Tensor<Float32Array>;
}

/** With these, the first layer's gradient follows too. */
export interface BothLayers extends LastLayer {
  /** rows × features. */
  features: Tensor<Float32Array>;
  /** hidden units × classes. */
  lastWeights: Float32Array;
  /** The full rate, before any decay. */
  learningRate: number;
}

export function proxyShape(examples: Examples, hidden = learners.mlp.hidden): NetworkShape {
  return { inputs: examples.features.columns, hidden, outputs: outputsOf(examples) };
}

/** What turns a network's sum over a batch into a mean, up to a constant that Adam does not see. */
export function batchScale(rows: Int32Array): number {
  return NOMINAL_BATCH / rows.length;
}

/** The MLP that subsets are judged by, trained a batch at a time on rows of the caller's choice. */
export class ProxyLearner {
  readonly network: Network;
  private readonly examples: Examples;
  private readonly context: TaskContext;
  private readonly objective: Objective;
  private readonly shape: NetworkShape;
  private buffer = new Float32Array(0);

  constructor(examples: Examples, context: TaskContext, random: Random, hidden?: number) {
    const [objective, rowCount] = [objectiveOf(examples), examples.features.rows];
    this.examples = examples;
    this.context = context;
    this.objective = objective;
    this.shape = proxyShape(examples, hidden);
    this.network = new Network(context.device, this.shape, objective.loss, random, rowCount);
    if (!examples.wanted) return;
    // Otherwise the first epochs would only show which labels are rare.
    const rows = positions(rowCount);
    this.network.startFrom(objective.startingOutputs({ examples, rows }, rows));
  }

  async losses(rows: Int32Array): Promise<Float32Array> {
    const losses = new Float32Array(rows.length);
    for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
      this.context.job.throwIfCancelled();
      const block = rows.subarray(start, end);
      const logits = await this.network.predict(this.examples.features, block);
      losses.set(this.lossesOf(logits, block), start);
    }
    return losses;
  }

  async step(
    rows: Int32Array,
    weights: Float32Array | undefined,
    rate: number,
  ): Promise<Float32Array> {
    const { targetWidth: width, writeTarget } = this.objective;
    const targets = tensor(new Float32Array(rows.length * width), rows.length, width);
    rows.forEach((row, at) =>
      writeTarget(row, (weights?.[at] ?? 1) * batchScale(rows), targets.data, at * width),
    );
    const logits = await this.network.step(this.batch(rows), targets, rate * LEARNING_RATES.hidden);
    return this.lossesOf(logits, rows);
  }

  async lastLayer(rows: Int32Array): Promise<LastLayer> {
    const { inputs, outputs } = await this.network.lastLayer(this.batch(rows));
    return {
      inputs: tensor(floats(inputs), ...inputs.shape),
      slopes: tensor(this.objective.slopes(floats(outputs), rows), rows.length, this.shape.outputs),
    };
  }

  async bothLayers(rows: Int32Array): Promise<BothLayers> {
    const [first, firstBias, second] = layerSizes(this.shape);
    const start = first + firstBias;
    return {
      ...(await this.lastLayer(rows)),
      features: gatherRows(this.examples.features, rows),
      lastWeights: floats(this.network.weights).slice(start, start + second),
      learningRate: LEARNING_RATES.hidden,
    };
  }

  private batch(rows: Int32Array): Tensor {
    const { features } = this.examples;
    const length = rows.length * features.columns;
    if (this.buffer.length < length) this.buffer = new Float32Array(length);
    return gatherRows(features, rows, this.buffer);
  }

  /** For classes it spares the objective's softmax, which would cost as much as the step. */
  private lossesOf(logits: Float32Array, rows: Int32Array): Float32Array {
    const { labels, classCount, wanted } = this.examples;
    if (wanted) return this.objective.losses(logits, rows);
    return new Float32Array(rows.length).map((_, at) => {
      const [start, end] = [at * classCount, (at + 1) * classCount];
      let [largest, total] = [-Infinity, 0];
      for (let cell = start; cell < end; cell++) largest = Math.max(largest, logits[cell]);
      for (let cell = start; cell < end; cell++) total += Math.exp(logits[cell] - largest);
      return Math.log(total) + (largest - logits[start + labels[rows[at]]]);
    });
  }
}
