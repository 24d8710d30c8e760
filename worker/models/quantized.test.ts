import { expect, test } from 'vitest';
import { CpuDevice } from '../compute/cpu-device.ts';
import { tensor } from '../compute/device.ts';
import { Random } from '../compute/random.ts';
import { distillation, firstParameters, quantized } from './quantized.ts';
import { softmax } from './softmax.ts';

const device = new CpuDevice();
const vector = (values) => tensor(Float32Array.from(values), values.length);
const near = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));

test('two bits round to four levels, and a clipped value moves only the step', async () => {
  const build = (graph) => {
    const { rounded, gradients } = quantized(graph.input('weights'), graph.input('logStep'), 2);
    const [byWeights, byLogStep] = gradients(graph.input('byRounded'));
    return { rounded, byWeights, byLogStep };
  };
  const { rounded, byWeights, byLogStep } = await device.run(
    { key: 'quantized test', build },
    {
      weights: vector([-1.3, -0.6, -0.2, 0.3, 0.9]),
      logStep: vector([Math.log(0.5)]),
      byRounded: vector([1, 2, 3, 4, 5]),
    },
  );
  expect([...rounded.data]).toEqual(near([-1, -0.5, 0, 0.5, 0.5], 6));
  expect([...byWeights.data]).toEqual([0, 2, 3, 4, 0]);
  // LSQ's slopes by the step are -2, 0.2, 0.4, 0.4 and 1.
  expect(byLogStep.data[0]).toBeCloseTo(0.5 * (-2 + 0.4 + 1.2 + 1.6 + 5), 5);
});

test.each([2, 4])('at %i bits, every gradient equals its finite difference', async (bits) => {
  const [random, shape] = [new Random(bits), { inputs: 3, hidden: 5, outputs: 4, bits }];
  const normals = (length) => Float32Array.from({ length }, () => random.normal());
  const [teacher, rows, shares] = [normals(44), normals(18), [1, 0.5, 2, 1, 3, 0.2]];
  // Smaller steps than fit, so that some weights are clipped.
  const start = firstParameters(teacher, shape).map((value, at) => (at < 44 ? value : value - 0.3));
  const layerOf = (at) => (at < 15 ? 0 : at >= 20 && at < 40 ? 1 : undefined);
  const clipped = (all, at) => {
    const scaled = all[at] / Math.exp(all[44 + layerOf(at)]);
    return Math.min(2 ** (bits - 1) - 1, Math.max(-(2 ** (bits - 1)), scaled));
  };
  // The straight-through rule is the true gradient when what rounding adds is held fixed.
  const weightsAt = (all) =>
    all.map((value, at) => {
      if (layerOf(at) === undefined) return value;
      const added = Math.round(clipped(start, at)) - clipped(start, at);
      return Math.exp(all[44 + layerOf(at)]) * (clipped(all, at) + added);
    });
  const linear = (all, from, inputs, width) =>
    Array.from({ length: width }, (_, unit) =>
      inputs.reduce(
        (sum, value, at) => sum + value * all[from + at * width + unit],
        all[from + inputs.length * width + unit],
      ),
    );
  const chances = (all, row) => {
    const hidden = linear(all, 0, [...rows.subarray(3 * row, 3 * row + 3)], 5);
    return softmax(
      linear(
        all,
        20,
        hidden.map((sum) => Math.max(0, sum)),
        4,
      ),
    );
  };
  const lossesAt = (all) =>
    shares.map((_, row) => {
      const own = chances(weightsAt(all), row);
      return chances(teacher, row).reduce((sum, p, at) => sum + p * Math.log(p / own[at]), 0);
    });
  const lossWith = (moved, by) =>
    lossesAt(Array.from(start, (value, at) => value + (at === moved ? by : 0))).reduce(
      (sum, loss, row) => sum + shares[row] * loss,
      0,
    );
  const expected = Array.from(start, (_, at) => (lossWith(at, 1e-5) - lossWith(at, -1e-5)) / 2e-5);

  const build = (graph) => {
    const { gradient, losses } = distillation(graph, shape);
    return { gradient, losses };
  };
  const { gradient, losses } = await device.run(
    { key: `gradient test ${bits}`, build },
    {
      parameters: vector(start),
      teacher: vector(teacher),
      rows: tensor(rows, 6, 3),
      shares: tensor(Float32Array.from(shares), 6, 1),
      ones: tensor(new Float32Array(6).fill(1), 1, 6),
    },
  );
  expect([...losses.data]).toEqual(near(lossesAt([...start]), 4));
  expect([...gradient.data]).toEqual(near(expected, 4));
  expect(expected.slice(0, 15)).toContain(0);
  expect(Math.min(...expected.slice(44).map(Math.abs))).toBeGreaterThan(0.005);
});
