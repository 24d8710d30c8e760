import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { compute, examplesOf } from '../curation.fixture.ts';
import { learners, trainAndClassify } from './learner.ts';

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
