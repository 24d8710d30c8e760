import { floats, tensor, type Device, type Program, type Tensor } from '../compute/device.ts';
import type { Graph, Value } from '../compute/graph.ts';
import { rowOf, spans } from '../compute/matrix.ts';
import type { Examples } from './classifier.ts';

/** A linear softmax classifier, or a direction among them: per class, weights and then a bias. */
export type Head = Float64Array;

/** Rows as the device takes them, each ending in the constant that the bias multiplies. */
export type Block = { rows: Tensor<Float32Array>; labels: Tensor<Float32Array> };

/** Few enough that a block stays in the processor's cache from one product to the next. */
export const BLOCK_ROWS = 1024;
const ONNX_FLOAT = 1;

export function zeroHead({ features, classCount }: Examples): Head {
  return new Float64Array(classCount * (features.columns + 1));
}

/** A `constant` of 0 makes a model without a bias. */
export function blockOf({ features, labels }: Examples, rows: Int32Array, constant = 1): Block {
  const width = features.columns + 1;
  const values = new Float32Array(rows.length * width);
  rows.forEach((row, at) => {
    values.set(rowOf(features, row), at * width);
    values[at * width + width - 1] = constant;
  });
  return {
    rows: tensor(values, rows.length, width),
    labels: tensor(
      Float32Array.from(rows, (row) => labels[row]),
      rows.length,
      1,
    ),
  };
}

export function blocksOf(examples: Examples, rows: Int32Array): Block[] {
  return spans(rows.length, BLOCK_ROWS).map(({ start, end }) =>
    blockOf(examples, rows.subarray(start, end)),
  );
}

function headTensor(head: Head, { rows }: Block): Tensor {
  return tensor(new Float32Array(head), head.length / rows.shape[1], rows.shape[1]);
}

function oneHotLabels(graph: Graph, classCount: number): Value {
  const classes = graph.constant('float32', [classCount], [...Array(classCount).keys()]);
  const matches = graph.operation('Equal', [graph.input('labels'), classes], {}, ['float32']);
  return graph.operation('Cast', matches, { to: ONNX_FLOAT }, ['float32'])[0];
}

const logitsProgram: Program<'logits'> = {
  key: 'softmax-logits',
  build: (graph) => ({ logits: graph.input('rows').timesTransposed(graph.input('head')) }),
};

function gradientProgram(classCount: number): Program<'losses' | 'gradient'> {
  return {
    key: `softmax-gradient ${classCount}`,
    build(graph) {
      const [rows, oneHot] = [graph.input('rows'), oneHotLabels(graph, classCount)];
      const logits = rows.timesTransposed(graph.input('head'));
      const [logs] = graph.operation('LogSoftmax', [logits], {}, ['float32']);
      return {
        losses: logs.mul(oneHot).sum(1).mul(-1),
        gradient: logs.map('Exp').sub(oneHot).transposedTimes(rows),
      };
    },
  };
}

const curvatureProgram: Program<'product'> = {
  key: 'softmax-curvature',
  build(graph) {
    const rows = graph.input('rows');
    const probabilities = rows.timesTransposed(graph.input('head')).map('Softmax');
    const shifts = rows.timesTransposed(graph.input('direction')).mul(probabilities);
    return { product: shifts.sub(probabilities.mul(shifts.sum(1))).transposedTimes(rows) };
  },
};

function slopesProgram(classCount: number): Program<'slopes'> {
  return {
    key: `softmax-slopes ${classCount}`,
    build(graph) {
      const rows = graph.input('rows');
      const probabilities = rows.timesTransposed(graph.input('head')).map('Softmax');
      const errors = probabilities.sub(oneHotLabels(graph, classCount));
      return { slopes: errors.mul(rows.timesTransposed(graph.input('direction'))).sum(1) };
    },
  };
}

/** Row by row, the block's logits. */
export async function logitsOf(device: Device, block: Block, head: Head): Promise<Float32Array> {
  const inputs = { rows: block.rows, head: headTensor(head, block) };
  return floats((await device.run(logitsProgram, inputs)).logits);
}

/** For each row, the gradient of its own loss at `head`, times `direction`. */
export async function lossSlopes(
  device: Device,
  block: Block,
  head: Head,
  direction: Head,
): Promise<Float32Array> {
  const inputs = {
    ...block,
    head: headTensor(head, block),
    direction: headTensor(direction, block),
  };
  return floats((await device.run(slopesProgram(inputs.head.shape[0]), inputs)).slopes);
}

/** Fills `into` with the softmax of the logits from `start`, and gives the log of its divisor. */
export function softmaxInto(into: Float64Array, logits: ArrayLike<number>, start: number): number {
  let [largest, total] = [-Infinity, 0];
  for (let at = 0; at < into.length; at++) largest = Math.max(largest, logits[start + at]);
  for (let at = 0; at < into.length; at++)
    total += into[at] = Math.exp(logits[start + at] - largest);
  for (let at = 0; at < into.length; at++) into[at] /= total;
  return largest + Math.log(total);
}

export function softmax(logits: ArrayLike<number>): Float64Array {
  const shares = new Float64Array(logits);
  softmaxInto(shares, shares, 0);
  return shares;
}

/** The mean cross-entropy of some rows, plus penalty / 2 × |head|², bias included. */
export class SoftmaxLoss {
  readonly rowCount: number;
  private readonly device: Device;
  private readonly blocks: Block[];
  private readonly penalty: number;

  constructor(device: Device, blocks: Block[], penalty = 0) {
    this.device = device;
    this.blocks = blocks;
    this.penalty = penalty;
    this.rowCount = blocks.reduce((count, { rows }) => count + rows.shape[0], 0);
  }

  async at(head: Head): Promise<{ loss: number; gradient: Head }> {
    const gradient = this.penalised(head);
    let loss = gradient.reduce((sum, slope, at) => sum + (slope * head[at]) / 2, 0);
    let weights: Tensor | undefined;
    for (const block of this.blocks) {
      weights ??= headTensor(head, block);
      const sums = await this.device.run(gradientProgram(weights.shape[0]), {
        ...block,
        head: weights,
      });
      for (const own of floats(sums.losses)) loss += own / this.rowCount;
      this.addShare(gradient, floats(sums.gradient));
    }
    return { loss, gradient };
  }

  /** The Hessian at `head`, times `direction`. */
  async curvature(head: Head, direction: Head): Promise<Head> {
    const total = this.penalised(direction);
    let heads: Record<string, Tensor> | undefined;
    for (const block of this.blocks) {
      heads ??= { head: headTensor(head, block), direction: headTensor(direction, block) };
      const { product } = await this.device.run(curvatureProgram, { rows: block.rows, ...heads });
      this.addShare(total, floats(product));
    }
    return total;
  }

  private penalised(head: Head): Head {
    const scaled = new Float64Array(head.length);
    for (let at = 0; at < head.length; at++) scaled[at] = this.penalty * head[at];
    return scaled;
  }

  private addShare(mean: Head, sum: Float32Array): void {
    const share = 1 / this.rowCount;
    for (let at = 0; at < mean.length; at++) mean[at] += share * sum[at];
  }
}
