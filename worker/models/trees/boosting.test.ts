import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { binFeatures } from './bins.ts';
import { boost } from './boosting.ts';

const random = new Random(1);
const rows = Array.from({ length: 1200 }, (_, at) => [
  random.below(10),
  Number(at % 7 === 0),
  random.normal(),
  5,
]);
const truth = Float32Array.from(rows, ([digit, flag]) => (digit > 3 ? 2 : -1) * (flag ? -1 : 1));
const columns = binFeatures(createMatrix(1200, 4, rows.flat()), truth);
const fold = { rows: positions(1000), unseen: positions(200).map((at) => 1000 + at) };

function meanError(targets, settings) {
  const usual = { trees: 60, rate: 0.3, depth: 3, leafWeight: 5, mostRows: 1000 };
  const boosting = { columns, targets, weights: targets.map(() => 1), ...usual, ...settings };
  const outputs = boost(boosting, fold, new Random(2), new Job());
  return outputs.reduce((sum, own, at) => sum + Math.abs(own - truth[1000 + at]), 0) / 200;
}

test('learns an interaction with a rare flag, and leaves out a constant column', () => {
  expect(columns).toHaveLength(3);
  expect(meanError(truth)).toBeLessThan(0.01);
});

test('wrong targets mislead it, unless it clips them or they have no weight', () => {
  const targets = truth.map((own, row) => (row % 11 ? own : 20));
  expect(meanError(targets)).toBeGreaterThan(1);
  expect(meanError(targets, { clip: 3 })).toBeLessThan(0.2);
  expect(meanError(targets, { weights: targets.map((own) => Number(own < 20)) })).toBeLessThan(
    0.01,
  );
});
