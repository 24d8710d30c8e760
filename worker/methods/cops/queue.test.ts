import { expect, test } from 'vitest';
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { solveSymmetric } from '../../compute/cholesky.ts';
import { Job } from '../../compute/job.ts';
import { blobs, openRows } from '../../curation.fixture.ts';
import { softmax } from '../../models/softmax.ts';
import { queue } from '../queue/next-batch.ts';
import { uncertaintyOf } from './disagreement.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);

test('with no label, the variance is the mean of those under each label', () => {
  const logits = [
    [2, 0, -1],
    [1, 1, 0],
    [0, 0.5, 1],
  ];
  const shifted = logits.map((own, model) => own.map((logit) => logit + [5, -3, 0][model]));
  expect(uncertaintyOf(logits, UNLABELLED)).toBeCloseTo(0.861466, 6);
  expect(uncertaintyOf(shifted, UNLABELLED)).toBeCloseTo(0.861466, 6);
  const chances = [0.484146, 0.281237, 0.234618];
  const mean = sum(chances.map((chance, label) => chance * uncertaintyOf(logits, label) ** 2));
  expect(mean).toBeCloseTo(0.742123, 5);
});

test("models that scatter as the theory says give the exact form on the paper's toy data", () => {
  const groups = [
    [1, 0, 1000],
    [0.1, 0.1, 100_000],
    [0, 1, 100_000],
  ].map(([x, y, count]) => ({ row: [x, y], share: count / 201_000 }));
  const information = Float64Array.from([0, 1, 2, 3], (cell) =>
    sum(
      groups.map(({ row, share }) => {
        const [p, q] = softmax([0, 2 * row[0] + 2 * row[1]]);
        return share * p * q * row[cell >> 1] * row[cell & 1];
      }),
    ),
  );
  // Four models about (2, 2), whose covariance is the inverse information times scale².
  const [a, b, , c] = solveSymmetric(information, 2, Float64Array.of(1, 0, 0, 1));
  const axes = [
    [Math.sqrt(a), b / Math.sqrt(a)],
    [0, Math.sqrt(c - (b * b) / a)],
  ];
  const scale = 1e-5;
  const models = [1, -1].flatMap((sign) =>
    axes.map((axis) => axis.map((step) => 2 + sign * scale * Math.sqrt(3 / 2) * step)),
  );
  const found = groups.map(({ row: [x, y] }) => {
    const logits = models.map(([first, second]) => [0, first * x + second * y]);
    return uncertaintyOf(logits, UNLABELLED) / scale;
  });

  [7.879833, 1.184472, 1.412837].forEach((own, at) => expect(found[at]).toBeCloseTo(own, 5));
  expect(sum(groups.map(({ share }, at) => share * found[at] ** 2))).toBeCloseTo(2, 5);
  const rareMass = (cap) => {
    const masses = groups.map(({ share }, at) => share * Math.min(cap, found[at]));
    return masses[0] / sum(masses);
  };
  expect(rareMass(Infinity)).toBeCloseTo(0.029445, 5);
  expect(rareMass(3 * found[1])).toBeCloseTo(0.013496, 5);
});

async function batchAfter(labelled) {
  const { rows, labels } = blobs();
  const curation = await openRows(
    rows,
    labels.map((label, row) => (row < labelled ? label : '""')),
  );
  const request = { method: 'cops', budget: { count: 40 }, parameters: { cap: 100 } };
  return queue(curation.workspace, request, new Job());
}

test.each([20, 100])('with %i labels it leans to uncertain rows', async (labelled) => {
  const { rows, scores, warnings } = await batchAfter(labelled);
  const mean = (values) => sum(values) / values.length;
  const [uncertainty, weight] = scores.map(({ values }) => [...rows].map((row) => values[row]));
  expect(mean(uncertainty)).toBeGreaterThan(1.1 * mean(scores[0].values.subarray(labelled)));
  expect(mean(weight)).toBeCloseTo(1, 5);
  expect(warnings.join()).not.toContain('agree on every row');
});

test('one label a class gives identical probes, and a warning', async () => {
  expect((await batchAfter(4)).warnings.join()).toContain('agree on every row');
});
