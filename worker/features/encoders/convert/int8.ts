import type { Value } from '../../../compute/graph.ts';
import { transposed, type Weight } from './weights.ts';

/**
 * Seven bits. Processors without VNNI add pairs of byte products in 16 bits, which weights of
 * eight bits would overflow; with seven, every processor gives the same sums.
 */
const WEIGHT_LEVELS = 63;
export const TABLE_LEVELS = 127;
/** The byte that stands for 0. What an activation function gives is hardly ever below 0. */
const ZERO_POINTS = { signed: 128, activated: 16 };
const LEAST_STEP = 1e-12;

export type InputRange = keyof typeof ZERO_POINTS;

/** Each row as whole numbers within ±`levels`, and the step that gives its values back. */
export function quantiseRows(
  { shape: [rows], values }: Weight,
  levels: number,
): { codes: Int8Array; steps: Float32Array } {
  const width = values.length / rows;
  const codes = new Int8Array(values.length);
  const steps = new Float32Array(rows);
  for (let row = 0, start = 0; row < rows; row++, start += width) {
    let largest = 0;
    for (let at = start; at < start + width; at++)
      largest = Math.max(largest, Math.abs(values[at]));
    const step = (steps[row] = largest / levels || 1);
    for (let at = start; at < start + width; at++) codes[at] = Math.round(values[at] / step);
  }
  return { codes, steps };
}

/**
 * `input` × `weight`ᵀ along the last axis, in bytes. Each token has its own step. With one step for
 * all, the few tokens that larger models fill with huge values would round the others to 0, and a
 * row's result would depend on the rest of its batch.
 */
export function int8Product(input: Value, weight: Weight, range: InputRange): Value {
  const { graph } = input;
  const [outputs] = weight.shape;
  const inputs = weight.values.length / outputs;
  const zero = ZERO_POINTS[range];
  const shapeOf = (value: Value): Value => graph.operation('Shape', [value], {}, ['int64'])[0];

  const highest = input.apply('ReduceMax', [], { axes: [-1] }).div(255 - zero);
  const lowest = input.apply('ReduceMin', [], { axes: [-1] }).div(-zero);
  const tokenSteps = highest.apply('Max', [lowest, LEAST_STEP]);
  const flatSteps = tokenSteps.reshape([-1]);
  const zeroPoint = graph.constant('uint8', [], [zero]);
  const [bytes] = graph.operation(
    'QuantizeLinear',
    [input.reshape([-1, inputs]), flatSteps, zeroPoint.apply('Expand', [shapeOf(flatSteps)])],
    { axis: 0 },
    ['uint8'],
  );

  const { codes, steps } = quantiseRows(weight, WEIGHT_LEVELS);
  const [product] = graph.operation(
    'com.microsoft.MatMulIntegerToFloat',
    [
      bytes.apply('Reshape', [shapeOf(input)]),
      graph.constant('int8', [inputs, outputs], transposed(codes, outputs)),
      graph.constant('float32', [], [1]),
      graph.constant('float32', [outputs], steps),
      zeroPoint,
    ],
    {},
    ['float32'],
  );
  return product.mul(tokenSteps);
}
