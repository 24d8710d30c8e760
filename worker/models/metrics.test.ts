import { expect, test } from 'vitest';
import { positions } from '../compute/order.ts';
import { metricsOf } from './metrics.ts';

// The expected figures are scikit-learn's.
test('numbers are measured in their own unit, and equal ones have no R²', () => {
  const values = { task: 'regression', numbers: Float64Array.of(3, -0.5, 2, 7) };
  const outputs = Float32Array.of(2.5, 0, 2, 8).map((value) => (value - 1) / 2);
  const wanted = { loss: 'squared', centre: 1, scale: 2 };
  const [all, one] = metricsOf(values, wanted, outputs, [positions(4), Int32Array.of(3)]);
  expect(all.r2).toBeCloseTo(0.948608, 5);
  expect(all.rmse).toBeCloseTo(0.612372, 5);
  expect([all.mae, one]).toEqual([0.5, { r2: NaN, rmse: 1, mae: 1 }]);
});

test('sets are measured with ties, and without a label that no row has', () => {
  const sets = [[0], [0, 1], [1], [], [0], [1]];
  const values = { task: 'multi-label', names: ['a', 'b', 'c'], sets, ofRow: positions(6) };
  const outputs = [2, -1, -3, -1, 3, -3, 1, -1, 1, -1, -1, -3, 0.5, 2, -3, -2, 0.2, -3];
  const [found] = metricsOf(values, { loss: 'binary' }, Float32Array.from(outputs));
  expect(found.map).toBeCloseTo(73.8889, 3);
  expect(found.microF1).toBeCloseTo(61.5385, 3);
  expect(found.macroF1).toBeCloseTo(66.6667, 3);
});
