import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { blobs, compute, examplesOf } from '../curation.fixture.ts';
import { earlierCheckpoint } from './early-stopping.ts';
import { learners, trainAndClassify } from './learner.ts';

/** Of the rows after the first `count`, which are trained on. */
async function accuracy(learner, { rows, labels, truth = labels }, count) {
  const examples = examplesOf(rows, labels);
  const training = { ...learners[learner], examples, rows: positions(count), seed: 0 };
  const input = { ...training, queries: examples.features };
  const predicted = await compute.run(trainAndClassify, input, new Job());
  const hits = truth.filter((label, row) => row >= count && predicted[row] === label);
  return hits.length / (rows.length - count);
}

function gaussians(count, width, labelOf) {
  const random = new Random(5);
  const rows = Array.from({ length: count }, () =>
    Array.from({ length: width }, () => random.normal()),
  );
  return { rows, labels: rows.map((row) => Number(labelOf(row, random))) };
}

test('an earlier checkpoint must be clearly ahead, and the latest of equals wins', () => {
  const right = (count) => Array.from({ length: 200 }, (_, row) => Number(row < count));
  const even = Array(200).fill(1);
  expect(earlierCheckpoint([100, 180, 180, 150].map(right), even)).toBe(2);
  expect(earlierCheckpoint([100, 151, 150].map(right), even)).toBeUndefined();
  const lightWhereItLeads = even.map((_, row) => (row < 150 ? 1 : 0.01));
  expect(earlierCheckpoint([180, 150].map(right), lightWhereItLeads)).toBeUndefined();
});

test.each(['mlp', 'linear'])('the %s learner does not memorise wrong labels', async (learner) => {
  const data = blobs({ count: 1300, width: 48, noise: 0.3 });
  expect(await accuracy(learner, data, 300)).toBeGreaterThan(0.9);
});

test.each(['mlp', 'linear'])(
  'where features say nothing, the %s learner is near the commonest class',
  async (learner) => {
    const data = gaussians(1100, 60, (_, random) => random.next() < 0.25);
    expect(await accuracy(learner, data, 100)).toBeGreaterThan(0.7);
  },
);

test('the MLP is not stopped before it finds what no line can', async () => {
  const data = gaussians(1400, 6, ([a, b]) => a * b > 0);
  expect(await accuracy('mlp', data, 400)).toBeGreaterThan(0.92);
});
