import { expect, test } from 'vitest';
import { CpuDevice } from '../compute/cpu-device.ts';
import { Job } from '../compute/job.ts';
import { Random } from '../compute/random.ts';
import { examplesOf } from '../curation.fixture.ts';
import { drawClassifiers } from './laplace.ts';

const ROWS = [-2, 0, -1, 1, -1, -1, 2, 0, 1, -1, 1, 2, 2, 1, 0, 3, -1, 2];
const QUERIES = [
  [0, 0],
  [3, -3],
  [-2, 1],
];
const context = { device: new CpuDevice(), job: new Job() };
const pairsOf = (values) => values.flatMap((x, at) => (at % 2 ? [] : [[x, values[at + 1]]]));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** Over the drawn models, of the log odds of class 1 against class 0 at each query. */
async function moments(examples, models, multiplicity = 1) {
  const evidence = { examples, precision: 0.5, multiplicity };
  const { data, columns } = await drawClassifiers(context, evidence, models, new Random(1));
  const odds = QUERIES.map((query) =>
    Array.from({ length: models }, (_, model) =>
      [...query, 1].reduce((sum, x, input) => {
        const at = input * columns + model * examples.classCount;
        return sum + x * (data[at + 1] - data[at]);
      }, 0),
    ),
  );
  const means = odds.map(mean);
  const covariance = (i, j) =>
    mean(odds[i].map((a, t) => (a - means[i]) * (odds[j][t] - means[j])));
  return [...means, ...[0, 1, 2].map((at) => covariance(at, at)), covariance(1, 2)];
}

function expectNear(found, expected, share = 0.04) {
  found.forEach((value, at) => expect(Math.abs(value / expected[at] - 1)).toBeLessThan(share));
}

// Three means, three variances and a covariance. They are from Newton's method in PyTorch and the
// inverse of its autograd Hessian. A constant curvature gives the variances 0.905, 10.19 and 2.647.
test('with two classes, the draws have the mode and the inverse Hessian of the posterior', async () => {
  const found = await moments(examplesOf(pairsOf(ROWS), [0, 0, 0, 1, 1, 1, 0, 1, 0]), 50_000);
  expectNear(found, [-0.552, 1.641, -2.256, 0.78, 6.952, 2.503, -1.752]);
});

// From the same mode, by inverting numpy's Kronecker product. The whole Hessian gives the variances
// 0.923, 9.816 and 4.039.
test('with three, they have the inverse of its Kronecker factors', async () => {
  const found = await moments(examplesOf(pairsOf(ROWS), [0, 0, 0, 1, 1, 1, 0, 2, 2]), 50_000);
  expectNear(found, [-0.645, 2.562, -2.763, 0.97, 10.857, 2.814, -2.572]);
});

test('an example that stands for three counts as three', async () => {
  const [rows, labels] = [pairsOf(ROWS), [0, 0, 0, 1, 1, 1, 0, 2, 2]];
  const tripled = examplesOf([...rows, ...rows, ...rows], [...labels, ...labels, ...labels]);
  expectNear(await moments(examplesOf(rows, labels), 500, 3), await moments(tripled, 500), 0.01);
});

test('with hundreds of classes, each is narrowed by its own curvature', async () => {
  // Every class has 2 rows at the origin, so p = 1/201 and a bias has the curvature 402 p (1 - p).
  const labels = Array.from({ length: 402 }, (_, row) => row % 201);
  const examples = examplesOf(
    labels.map(() => [0, 0]),
    labels,
  );
  const [atOrigin, far] = (await moments(examples, 3000)).slice(3);
  const ofBiases = 2 / (0.5 + (2 * 200) / 201);
  expectNear([atOrigin, far], [ofBiases, ofBiases + (2 * 18) / 0.5], 0.08);
});
