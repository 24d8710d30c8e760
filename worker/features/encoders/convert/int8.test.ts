import { expect, test } from 'vitest';
import { OnnxSession, onnxValue } from '../../../compute/devices/onnx-session.ts';
import { Graph } from '../../../compute/graph.ts';
import { onnxModel } from '../../../compute/onnx-model.ts';
import { Random } from '../../../compute/random.ts';
import { int8Product } from './int8.ts';

const [INPUTS, OUTPUTS] = [64, 24];
const random = new Random(1);
const normals = (length) => Array.from({ length }, () => random.normal());
const weight = { shape: [OUTPUTS, INPUTS], values: Float32Array.from(normals(INPUTS * OUTPUTS)) };

function productsOf(tokens, range) {
  const graph = new Graph();
  const output = int8Product(graph.input('input'), weight, range);
  const session = new OnnxSession(onnxModel(graph.plan({ output })), [output.name]);
  const data = Float32Array.from(tokens.flat());
  const results = session.run({ input: onnxValue({ data, shape: [1, tokens.length, INPUTS] }) });
  const cells = [...results[output.name].data];
  return tokens.map((_, at) => cells.slice(at * OUTPUTS, (at + 1) * OUTPUTS));
}

function relativeError(token, product) {
  const exact = product.map((_, output) =>
    token.reduce((sum, value, at) => sum + value * weight.values[output * INPUTS + at], 0),
  );
  return Math.hypot(...exact.map((value, at) => value - product[at])) / Math.hypot(...exact);
}

test.each([
  ['signed', normals(INPUTS)],
  ['activated', normals(INPUTS).map((value) => Math.max(value, -0.17))],
])('a token of huge values, or of none, costs the others nothing: %s', (range, token) => {
  const [huge, empty] = [1000, 0].map((factor) => token.map((value) => factor * value));
  const products = productsOf([token, huge, empty], range);
  expect(relativeError(token, products[0])).toBeLessThan(0.025);
  expect(relativeError(huge, products[1])).toBeLessThan(0.025);
  expect(products[2]).toEqual(new Array(OUTPUTS).fill(0));
  expect(productsOf([token], range)[0]).toEqual(products[0]);
});
