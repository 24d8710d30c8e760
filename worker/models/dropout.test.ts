import { expect, test } from 'vitest';
import { CpuDevice } from '../compute/cpu-device.ts';
import { floats } from '../compute/device.ts';
import { createMatrix, rowOf } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { thinnedLayers } from './dropout.ts';
import { Network } from './network.ts';

test('a model keeps or drops a whole unit, so the logits have the moments of dropout', () => {
  const [models, hidden] = [20_000, [1, 2, 1]];
  const layers = thinnedLayers(createMatrix(3, 2, [1, -1, 3, 2, 5, 7]), models, new Random(1));
  const logit = (model, output) =>
    hidden.reduce((sum, value, unit) => sum + value * rowOf(layers, unit)[2 * model + output], 0);
  const mean = (valueOf) => [...positions(models)].reduce((sum, t) => sum + valueOf(t), 0) / models;
  // A factor of 0 or 2 has mean 1 and variance 1. The terms are 1, 6, 5 and -1, 4, 7, the last fixed.
  expect([mean((t) => logit(t, 0)), mean((t) => logit(t, 1))]).toEqual([
    expect.closeTo(12, 0.5),
    expect.closeTo(10, 0.5),
  ]);
  expect(mean((t) => (logit(t, 0) - 12) ** 2)).toBeCloseTo(1 + 36, 0);
  expect(mean((t) => (logit(t, 0) - 12) * (logit(t, 1) - 10))).toBeCloseTo(-1 + 24, 0);
});

test('training with dropout moves a constant fit from the hidden units to the bias', async () => {
  // With inputs of 0, each unit gives its bias. The output m = Σ w h + b then has the variance
  // Σ (w h)² under dropout, and only the bias b can reach the target at no such cost.
  const shape = { inputs: 1, hidden: 8, outputs: 1 };
  const squared = { name: 'squared', gradient: (outputs, targets) => outputs.sub(targets) };
  const spread = async (dropout) => {
    const network = new Network(new CpuDevice(), shape, squared, new Random(2));
    const prepare = (step, _, targets) => {
      targets.fill(2);
      return 0.03 * (1 - step / 600);
    };
    await network.train({ steps: 600, batchSize: 32, targetWidth: 1, dropout, prepare });
    const weights = floats(network.weights);
    return Array.from(positions(8), (at) => Math.max(0, weights[8 + at]) * weights[16 + at]).concat(
      weights[24],
    );
  };
  const [plain, dropped] = [await spread(undefined), await spread(new Random(3))];
  const variance = (terms) => terms.slice(0, 8).reduce((sum, term) => sum + term ** 2, 0);
  expect(variance(plain)).toBeGreaterThan(0.1);
  expect(variance(dropped)).toBeLessThan(0.005);
  expect(dropped[8]).toBeCloseTo(2, 0);
});
