import { solveSymmetric } from '../../compute/cholesky.ts';
import { floats, tensor, type Device, type Program, type Tensor } from '../../compute/device.ts';
import type { Graph, Value } from '../../compute/graph.ts';
import { gatherRows, spans, type Matrix } from '../../compute/matrix.ts';
import {
  believedTargets,
  expectationOf,
  givenTargets,
  type Beliefs,
} from '../../models/beliefs.ts';
import type { Examples } from '../../models/classifier.ts';
import { forward, reluSlope } from '../../models/network-programs.ts';
import type { Network } from '../../models/network.ts';
import { quickShape } from '../../models/quick-learner.ts';

const BLOCK_ROWS = 512;
/** Added to the features' covariance, as a share of its mean diagonal. */
const DAMPING = 0.05;
/** A student of few rows is overconfident, so its logits are scaled by this before comparing. */
const HUMILITY = 0.5;

const secondMoments: Program<'moments'> = {
  key: 'auto-second-moments',
  build(graph) {
    const rows = graph.input('rows');
    return { moments: rows.transposedTimes(rows) };
  },
};

/** The damped inverse covariance of the rows, which stands in for the inverse Hessian. */
export async function whitener(
  device: Device,
  features: Matrix,
  rows: Int32Array,
): Promise<Tensor> {
  const width = features.columns;
  const { moments } = await device.run(secondMoments, { rows: gatherRows(features, rows) });
  const covariance = Float64Array.from(floats(moments), (sum) => sum / rows.length);
  const identity = covariance.map((_, cell) => Number(cell % (width + 1) === 0));
  const variance = covariance.reduce((sum, value, cell) => sum + value * identity[cell], 0) / width;
  const damped = covariance.map(
    (value, cell) => value + identity[cell] * DAMPING * (variance || 1),
  );
  return tensor(new Float32Array(solveSymmetric(damped, width, identity)), width, width);
}

/** A row's gradient in the first layer is the outer product of the row and `byHidden`. */
function backward(graph: Graph, examples: Examples, scale: number): Record<string, Value> {
  const { rows, second, hidden, outputs } = forward(graph, quickShape(examples));
  const error = expectationOf(examples).of(outputs, scale).sub(graph.input('targets'));
  return { rows, error, byHidden: error.timesTransposed(second).mul(reluSlope(hidden)) };
}

function keyOf(examples: Examples): string {
  return `${expectationOf(examples).name} ${Object.values(quickShape(examples)).join()}`;
}

function wantedChange(examples: Examples): Program<'wanted'> {
  return {
    key: `auto-wanted-change ${keyOf(examples)}`,
    build(graph) {
      const { rows, byHidden } = backward(graph, examples, HUMILITY);
      return { wanted: rows.transposedTimes(byHidden).add(graph.input('wanted')) };
    },
  };
}

/** The cosine, after whitening, of a row's gradient with the wanted change, times √|its error|. */
function alignment(examples: Examples): Program<'gains'> {
  return {
    key: `auto-alignment ${keyOf(examples)}`,
    build(graph) {
      const { rows, error, byHidden } = backward(graph, examples, 1);
      const inner = (a: Value, b: Value): Value => a.mul(b).sum(1);
      const whitened = rows.times(graph.input('whitener'));
      const along = inner(whitened.times(graph.input('wanted')), byHidden);
      const length = inner(whitened, rows).mul(inner(byHidden, byHidden)).atLeast(1e-9).map('Sqrt');
      return { gains: along.div(length).mul(inner(error, error).map('Sqrt').map('Sqrt')) };
    },
  };
}

export interface Tutoring {
  examples: Examples;
  beliefs: Beliefs;
  whitener: Tensor;
}

/** How far learning each candidate would move the student towards the beliefs about `audience`. */
export async function influences(
  device: Device,
  { examples, beliefs, whitener }: Tutoring,
  { weights }: Network,
  audience: Int32Array,
  candidates: Int32Array,
): Promise<Float32Array> {
  const [{ features }, shape] = [examples, quickShape(examples)];
  const buffer = new Float32Array(BLOCK_ROWS * features.columns);

  let wanted: Tensor = tensor(
    new Float32Array(shape.inputs * shape.hidden),
    shape.inputs,
    shape.hidden,
  );
  for (const { start, end } of spans(audience.length, BLOCK_ROWS)) {
    const block = audience.subarray(start, end);
    const targets = believedTargets(beliefs, examples, block);
    const rows = gatherRows(features, block, buffer);
    ({ wanted } = await device.run(wantedChange(examples), { rows, weights, targets, wanted }));
  }

  const gains = new Float32Array(candidates.length);
  for (const { start, end } of spans(candidates.length, BLOCK_ROWS)) {
    const block = candidates.subarray(start, end);
    const [rows, targets] = [gatherRows(features, block, buffer), givenTargets(examples, block)];
    const inputs = { rows, weights, targets, wanted, whitener };
    gains.set(floats((await device.run(alignment(examples), inputs)).gains), start);
  }
  return gains;
}
