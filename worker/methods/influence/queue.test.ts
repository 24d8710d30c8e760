import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { Job } from '../../compute/job.ts';
import { createMatrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { blobs, examplesOf, openRows, work } from '../../curation.fixture.ts';
import { softmax } from '../../models/softmax.ts';
import { queue } from '../queue/next-batch.ts';
import { factorsOf, scoreByFactors } from './factored-pairs.ts';
import { fragilityUnder } from './fragility.ts';
import { trimmedMean } from './trimmed-mean.ts';
import { measureUnlabelled } from './unlabelled.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);

test.each([
  [0, [0.068483, 0.22634]],
  [15, [0.027519, 0.014929]],
])('the exact mean over the labelled rows, trimmed by %i percent', async (trim, expected) => {
  const rows = [-2, -1, -1, 2, 1, 1, 2].map((x, row) => [x, [0, 1, -1, 0, -1, 2, 1][row]]);
  const scores = await measureUnlabelled(work(), {
    labelled: examplesOf(rows, [0, 0, 0, 1, 1, 1, 0]),
    partners: positions(7),
    matrix: createMatrix(2, 2, [0.5, 0, 0, 2]),
    rows: positions(2),
    penalty: 0.1,
    exact: true,
    trim,
  });
  expect([...scores]).toEqual(expected.map((score) => expect.closeTo(score, 4)));
});

test("the factored products equal the fast measure under K-FAC's pull", async () => {
  const { rows, labels } = blobs({ count: 12, width: 4, classes: 3 });
  const [labelled, random, target] = [examplesOf(rows, labels), new Random(3), [1, 2, -1, 0.5]];
  const head = new Float64Array(15).map(() => 0.3 * random.normal());
  const times = (matrix, vector) =>
    Array.from({ length: matrix.length / vector.length }, (_, row) =>
      sum(vector.map((value, at) => value * matrix[row * vector.length + at])),
    );
  const context = { device: new CpuDevice(), job: new Job() };
  const factors = await factorsOf(context, labelled, head, 0.04);

  const own = [...softmax(times(head, [...target, 1]))];
  const guessed = own.map((p) => p - Number(p === Math.max(...own)));
  const byClass = times(factors.classes.data, guessed);
  const byColumn = times(factors.columns.data, [...target, 1]);
  const pull = Float64Array.from(byClass.flatMap((a) => byColumn.map((u) => a * u)));
  const states = rows.map((row, at) => {
    const probabilities = softmax(times(head, [...row, 1]));
    const error = probabilities.with(labels[at], probabilities[labels[at]] - 1);
    return { probabilities, error, pulled: times(pull, [...row, 1]) };
  });
  // The class factor inverts the mean of diag(p) - p pᵀ, damped by the root of the penalty.
  byClass.forEach((value, at) => {
    const shifts = states.map(({ probabilities: p }) => p[at] * (value - times(p, byClass)[0]));
    expect(sum(shifts) / 12 + 0.2 * value).toBeCloseTo(guessed[at], 5);
  });

  const pairing = { labelled, head, partners: positions(12), rows: positions(1), trim: 0 };
  const matrix = createMatrix(1, 4, target);
  const [score] = await scoreByFactors.run({ ...pairing, matrix, factors }, context);
  const expected = sum(states.map(fragilityUnder({ head, pull, rowCount: 12 }, 3))) / 12;
  expect(score / expected).toBeCloseTo(1, 4);
});

test('the trimmed mean agrees with sorting, also with ties', () => {
  const random = new Random(0);
  for (let length = 1; length < 60; length++) {
    const values = new Float32Array(length).map(() => random.below(12));
    const cut = Math.floor(length / 5);
    const middle = values.toSorted().subarray(cut, length - cut);
    expect(trimmedMean(values, 20)).toBeCloseTo(sum(middle) / middle.length, 6);
  }
});

test('rows between two classes come first, and their likeness is flagged', async () => {
  const { rows, labels } = blobs({ count: 100, classes: 2 });
  const between = [3, 3, 0, 0, 2, 0, 0, 0];
  const curation = await openRows(
    [...rows, between, between],
    [...labels, 0, 0].map((label, row) => (row < 40 ? label : '""')),
  );
  const batch = await queue(
    curation.workspace,
    { method: 'influence', budget: { count: 5 } },
    new Job(),
  );
  expect([...batch.rows.subarray(0, 2)]).toEqual([100, 101]);
  expect(batch.warnings).toEqual([expect.stringContaining('1 row is a near copy')]);
});
