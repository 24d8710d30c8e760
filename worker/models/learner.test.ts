import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { compute, examplesOf } from '../curation.fixture.ts';
import { learners, trainAndClassify, trainAndPredict } from './learner.ts';

async function classify(learner, examples, weights) {
  const rows = positions(examples.features.rows);
  const training = {
    ...learners[learner],
    examples,
    rows,
    weights,
    seed: 0,
    queries: examples.features,
  };
  return [...(await compute.run(trainAndClassify, training, new Job()))];
}

test('the MLP learns exclusive or, and the linear model cannot', async () => {
  const examples = examplesOf(
    [
      [1, 1],
      [-1, -1],
      [1, -1],
      [-1, 1],
    ],
    [0, 0, 1, 1],
  );
  expect(await classify('mlp', examples)).toEqual([0, 0, 1, 1]);
  expect(await classify('linear', examples)).not.toEqual([0, 0, 1, 1]);
});

test.each(['mlp', 'linear'])(
  'for the %s learner, a heavy row outvotes two light ones',
  async (learner) => {
    const examples = examplesOf([[1], [1], [1]], [0, 0, 1]);
    expect(await classify(learner, examples)).toEqual([0, 0, 0]);
    expect(await classify(learner, examples, Float32Array.of(1, 1, 5))).toEqual([1, 1, 1]);
  },
);

test('ten positives among 200 rows are ranked about as well as by their mean difference', async () => {
  const [random, width] = [new Random(1), 20];
  const labels = Array.from({ length: 200 }, (_, row) => Number(row % 20 === 0));
  const rows = labels.map((label) =>
    Array.from({ length: width }, (_, at) => random.normal() + Number(at < 4) * label),
  );
  // A linear model's logits on the origin and the axes give its weights.
  const axes = Array.from({ length: width + 1 }, (_, row) =>
    Array.from({ length: width }, (_, at) => Number(at === row)),
  );
  const queries = examplesOf(axes, labels.slice(0, width + 1)).features;
  const training = { ...learners.linear, examples: examplesOf(rows, labels), rows: positions(200) };
  const logits = await compute.run(trainAndPredict, { ...training, seed: 0, queries }, new Job());
  const logOdds = (row) => logits[2 * row + 1] - logits[2 * row];
  const alignment = (weights) =>
    weights.slice(0, 4).reduce((sum, each) => sum + each) / (2 * Math.hypot(...weights));
  const learnt = axes[0].map((_, at) => logOdds(at) - logOdds(width));
  const difference = axes[0].map((_, at) =>
    rows.reduce((sum, cells, row) => sum + cells[at] * (labels[row] - 0.05), 0),
  );
  expect(alignment(learnt)).toBeGreaterThan(alignment(difference) - 0.05);
});
