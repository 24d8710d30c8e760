import { expect, test } from 'vitest';
import { innerProduct } from '../../compute/conjugate-gradients.ts';
import { eigenpairs } from '../../compute/eigen.ts';
import { positions } from '../../compute/order.ts';
import { examplesOf, work } from '../../curation.fixture.ts';
import { softmax } from '../../models/softmax.ts';
import { measureInfluence, withoutAbsentClasses } from './measure.ts';

const rows = [
  [-2, 0],
  [-1, 1],
  [-1, -1],
  [2, 0],
  [1, -1],
  [1, 2],
  [2, 1],
];
const targetRows = [
  [-1, 0],
  [1, 0],
  [2, 2],
];
const twoClasses = { rows, labels: [0, 0, 0, 1, 1, 1, 0], targetRows, targetLabels: [0, 1, 1] };
const PENALTY = 0.1;

function measure({ rows, labels, targetRows, targetLabels }, exact) {
  return measureInfluence(work(), {
    examples: examplesOf(rows, labels),
    trainingRows: positions(rows.length),
    target: examplesOf(targetRows, targetLabels),
    targetRows: positions(targetRows.length),
    penalty: PENALTY,
    exact,
  });
}

test.each([0, 0.7])('the exact measure, with the features turned by %f', async (angle) => {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turn = (points) => points.map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
  const turned = { ...twoClasses, rows: turn(rows), targetRows: turn(targetRows) };
  const { fragility, signed } = await measure(turned, true);
  [0.000499, 0.001673, 0.000494, 0.003856, 0.00021, 0.005539, 0.133504].forEach((score, row) =>
    expect(fragility[row]).toBeCloseTo(score, 5),
  );
  expect(signed[6]).toBeCloseTo(-0.236426, 5);
});

test('the fast measure', async () => {
  const { fragility } = await measure(twoClasses, false);
  expect(fragility[6]).toBeCloseTo(0.106974, 4);
  expect(fragility[5]).toBeCloseTo(0.000189, 5);
  expect([...rows.keys()].sort((a, b) => fragility[b] - fragility[a])).toEqual([
    6, 3, 1, 4, 0, 5, 2,
  ]);
});

/** Gradient descent in float64, since differences need more digits than the device keeps. */
function refit(points, labels) {
  let head = Array.from({ length: Math.max(...labels) + 1 }, () => [0, 0, 0]);
  const predict = ([x, y]) => softmax(head.map(([a, b, bias]) => a * x + b * y + bias));
  for (let step = 0; step < 600; step++) {
    const predicted = points.map(predict);
    const slope = (label, at) =>
      points.reduce(
        (sum, point, row) =>
          sum + (predicted[row][label] - Number(labels[row] === label)) * (point[at] ?? 1),
        0,
      ) / points.length;
    head = head.map((own, label) =>
      own.map((weight, at) => weight - 0.5 * (slope(label, at) + PENALTY * weight)),
    );
  }
  return predict;
}

/** The measure from its definition: nudge the row, refit, and see what moves. */
function byRefitting({ labels, targetRows, targetLabels }, row) {
  const nudged = (column, by) => {
    const point = rows[row].with(column, rows[row][column] + by);
    const predict = refit(rows.with(row, point), labels);
    const losses = targetRows.map((each, at) => -Math.log(predict(each)[targetLabels[at]]));
    return [losses.reduce((a, b) => a + b) / losses.length, ...predict(point).map(Math.log)];
  };
  const slopes = [0, 1].map((column) => {
    const behind = nudged(column, -1e-4);
    return nudged(column, 1e-4).map((ahead, at) => (ahead - behind[at]) / 2e-4);
  });
  const probabilities = refit(rows, labels)(rows[row]);
  const metric = slopes.flatMap((a) =>
    slopes.map((b) => probabilities.reduce((sum, p, at) => sum + p * a[at + 1] * b[at + 1], 0)),
  );
  const gradient = Float64Array.from(slopes, ([ofLoss]) => ofLoss);
  return eigenpairs(Float64Array.from(metric), 2).reduce(
    (sum, { value, vector }) => sum + innerProduct(vector, gradient) ** 2 / value,
    0,
  );
}

test.each([
  ['two classes', twoClasses],
  ['three classes', { ...twoClasses, labels: [0, 0, 2, 1, 2, 1, 0], targetLabels: [0, 2, 1] }],
  [
    'more classes than columns can tell apart',
    { ...twoClasses, labels: [0, 3, 2, 1, 2, 1, 0], targetLabels: [0, 3, 1] },
  ],
])('the exact measure agrees with refitting, for %s', async (_, problem) => {
  const { fragility } = await measure(problem, true);
  for (const row of [1, 4, 6]) expect(fragility[row] / byRefitting(problem, row)).toBeCloseTo(1, 3);
});

test('classes that neither set has are left out', () => {
  const sets = withoutAbsentClasses(
    examplesOf(rows.slice(0, 2), [4, 0]),
    examplesOf([[0, 0]], [2]),
  );
  expect(sets.map(({ labels, classCount }) => [[...labels], classCount])).toEqual([
    [[2, 0], 3],
    [[1], 3],
  ]);
});
