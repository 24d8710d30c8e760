import { expect, test } from 'vitest';
import { CpuDevice } from '../compute/cpu-device.ts';
import { createMatrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { qualitiesFrom, sumErrors } from './ridge-errors.ts';
import { addRows, emptySums, solveRidge } from './ridge.ts';
import { rowMetrics } from './row-scores.ts';

const meanOf = (scores) => scores.reduce((sum, score) => sum + score) / scores.length;

test('row scores average to R²', () => {
  const wanted = createMatrix(4, 1, [3, -0.5, 2, 7]);
  const scores = rowMetrics.squared.byRow(wanted, Float32Array.of(2.5, 0, 2, 8));
  expect(meanOf(scores)).toBeCloseTo(1 - 1.5 / 29.1875, 6);
});

test('and to mean average precision, with ties together and absent labels left out', () => {
  const wanted = createMatrix(4, 3, [0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0]);
  const outputs = Float32Array.of(0.1, 5, 0, 0.4, 5, 0, 0.35, 5, 0, 0.8, 5, 0);
  expect(meanOf(rowMetrics.binary.byRow(wanted, outputs))).toBeCloseTo((5 / 6 + 1 / 4) / 2, 6);
  expect(rowMetrics.binary.baseline(wanted)).toBe(0.375);
});

test.each([
  // The line is 2/7 x - 1/28, whose errors are 1/28, 7/28 and 5/28.
  ['squared', 1 - 75 / 784 / (2 / 3)],
  ['binary', 1],
])('a ridge regression on wanted outputs is judged under a %s loss', async (loss, quality) => {
  const [device, rows] = [new CpuDevice(), positions(3)];
  const wanted = { loss, matrix: createMatrix(3, 1, [0, 0, 1]), centre: 0, scale: 1 };
  const features = createMatrix(3, 1, [0, 1, 3]);
  const examples = { features, labels: new Int32Array(3), classCount: 5, wanted };
  const sums = emptySums(examples);
  await addRows(device, examples, sums, rows);
  const [line, always] = [solveRidge(examples, sums, 1), Float64Array.of(0, 1)];
  expect([...line]).toEqual([expect.closeTo(2 / 7, 9), expect.closeTo(-1 / 28, 9)]);
  const parts = [rows.slice(0, 1), rows.slice(1)].map((part) =>
    sumErrors(device, examples, [line, always], part),
  );
  const values = qualitiesFrom(wanted, rows, await Promise.all(parts)).map(({ value }) => value);
  expect(values).toEqual([
    expect.closeTo(quality, 5),
    expect.closeTo(loss === 'binary' ? 0.5 : -2, 5),
  ]);
});
