import type { Program } from '../compute/device.ts';
import type { Graph, Value } from '../compute/graph.ts';
import { sumOf } from '../compute/order.ts';
import { adamUpdate, adamUpdates, type Moments, type Variant } from './adam.ts';

/** inputs -> hidden ReLU units -> outputs, with biases. With no hidden units it is linear. */
export interface NetworkShape {
  inputs: number;
  hidden: number;
  outputs: number;
}

export interface Loss {
  name: string;
  /** The derivative of each row's loss by its outputs. */
  gradient(outputs: Value, targets: Value): Value;
}

/** More would outgrow the processor's cache, and take longer to compile than they save. */
export const STEPS_PER_CALL = 5;

/** The lengths of each layer's weights and biases, in the order of the one vector that holds them. */
export function layerSizes({ inputs, hidden, outputs }: NetworkShape): number[] {
  if (hidden === 0) return [inputs * outputs, outputs];
  return [inputs * hidden, hidden, hidden * outputs, outputs];
}

/** All weights travel as one vector, so that Adam is a handful of operators rather than dozens. */
export function forward(
  graph: Graph,
  shape: NetworkShape,
  rows = graph.input('rows'),
  weights = graph.input('weights'),
  mask?: Value,
): Record<string, Value> {
  const [flatFirst, firstBias, flatSecond, secondBias] = weights.split(layerSizes(shape));
  const first = flatFirst.reshape([shape.inputs, shape.hidden || shape.outputs]);
  if (shape.hidden === 0) return { rows, weights, outputs: rows.times(first, firstBias) };
  const second = flatSecond.reshape([shape.hidden, shape.outputs]);
  const active = rows.times(first, firstBias).map('Relu');
  // `backward` leaves the mask's factor out of the first layer's gradient, whose scale Adam ignores.
  const hidden = mask ? active.mul(mask) : active;
  return { rows, weights, second, hidden, outputs: hidden.times(second, secondBias) };
}

/** 1 where a ReLU's output is positive, and otherwise 0. ONNX Runtime's Sign is slower. */
export function reluSlope(hidden: Value): Value {
  return hidden.div(hidden.add(1e-30));
}

/** `ones` is a row with a 1 for each of the batch's: a product sums faster than ReduceSum. */
export function backward(pass: Record<string, Value>, byOutputs: Value, ones: Value): Value {
  const { rows, second, hidden } = pass;
  const layer = (inputs: Value, by: Value): Value[] => [inputs.transposedTimes(by), ones.times(by)];
  const parts = hidden
    ? [
        ...layer(rows, byOutputs.timesTransposed(second).mul(reluSlope(hidden))),
        ...layer(hidden, byOutputs),
      ]
    : layer(rows, byOutputs);
  const [head, ...tail] = parts.map((part) => part.reshape([-1]));
  return head.concat(tail);
}

export function predictionProgram(shape: NetworkShape): Program<'outputs'> {
  return {
    key: `predict ${layerSizes(shape).join()}`,
    build: (graph) => ({ outputs: forward(graph, shape).outputs }),
  };
}

/** The label's own term is the sum of the other classes' chances, which stays exact when tiny. */
export function errorNormProgram(shape: NetworkShape): Program<'norms'> {
  return {
    key: `error norm ${layerSizes(shape).join()}`,
    build(graph) {
      const chances = forward(graph, shape).outputs.map('Softmax');
      const labels = graph.input('labels', 'int64');
      const others = chances.withCells(labels, chances.cells(labels).mul(0));
      const missing = others.sum(1);
      return { norms: others.mul(others).sum(1).add(missing.mul(missing)).map('Sqrt') };
    },
  };
}

export function lastLayerProgram(shape: NetworkShape): Program<'inputs' | 'outputs'> {
  return {
    key: `last layer ${layerSizes(shape).join()}`,
    build(graph) {
      const { hidden, outputs } = forward(graph, shape);
      return { inputs: hidden, outputs };
    },
  };
}

/**
 * Adam gives each weight a step size of its own, which whitens the inputs: a faint axis counts as
 * much as a strong one. With few rows the faint principal axes are noise, or worse, since what they
 * say of the training rows cancels what the strong ones say of the rest. So there the first layer's
 * weights share one step size, and learning does not depend on the axes that the features come in.
 */
function adamFor(shape: NetworkShape, isIsotropic: boolean): Variant {
  if (!isIsotropic) return {};
  const [first, ...others] = layerSizes(shape);
  return {
    squaresOf(gradient) {
      const [own, rest] = gradient.mul(gradient).split([first, sumOf(others)]);
      return own.mul(0).add(own.sum(0).div(first)).concat([rest]);
    },
  };
}

/** Forward pass, backward pass and Adam's update, as one call to the device. */
export function stepProgram(
  shape: NetworkShape,
  loss: Loss,
  isIsotropic = false,
): Program<'outputs' | 'weights' | Moments> {
  return {
    key: `step ${loss.name} ${isIsotropic} ${layerSizes(shape).join()}`,
    resident: ['weights', 'mean', 'square'],
    build(graph) {
      const pass = forward(graph, shape);
      const byOutputs = loss.gradient(pass.outputs, graph.input('targets'));
      const gradient = backward(pass, byOutputs, graph.input('ones'));
      return {
        outputs: pass.outputs,
        ...adamUpdate(pass.weights, gradient, adamFor(shape, isIsotropic)),
      };
    },
  };
}

/**
 * Several steps, on `rows0` and `targets0`, `rows1` and so on. Only the last hands weights back.
 * With dropout, the hidden units are multiplied by `mask0` and so on.
 */
export function stepsProgram(
  shape: NetworkShape,
  loss: Loss,
  isIsotropic = false,
  hasDropout = false,
): Program<'weights' | Moments> {
  return {
    key: `steps ${loss.name} ${isIsotropic} ${hasDropout} ${layerSizes(shape).join()}`,
    resident: ['weights', 'mean', 'square'],
    build(graph) {
      const ones = graph.input('ones');
      const gradientAt = (weights: Value, step: number): Value => {
        const mask = hasDropout ? graph.input(`mask${step}`) : undefined;
        const pass = forward(graph, shape, graph.input(`rows${step}`), weights, mask);
        return backward(pass, loss.gradient(pass.outputs, graph.input(`targets${step}`)), ones);
      };
      return adamUpdates(
        graph.input('weights'),
        STEPS_PER_CALL,
        gradientAt,
        adamFor(shape, isIsotropic),
      );
    },
  };
}
