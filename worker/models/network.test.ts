import { expect, test } from 'vitest';
import { CpuDevice } from '../compute/cpu-device.ts';
import { tensor } from '../compute/device.ts';
import { Job } from '../compute/job.ts';
import { Random } from '../compute/random.ts';
import { examplesOf } from '../curation.fixture.ts';
import { weightedCrossEntropy } from './objective.ts';
import { Network } from './network.ts';

const device = new CpuDevice();
const create = (hidden) =>
  new Network(device, { inputs: 3, hidden, outputs: 2 }, weightedCrossEntropy, new Random(1));

function prepare(step, rows, targets) {
  const random = new Random(step);
  rows.set(rows.map(() => random.normal()));
  for (let row = 0; row < 4; row++) targets[2 * row + random.below(2)] = 1;
  return 0.1 / (step + 1);
}

test.each([
  [6, 2],
  [6, 13],
  [0, 10],
])('with %i hidden units, %i steps together end where single steps do', async (hidden, steps) => {
  const [together, singly] = [create(hidden), create(hidden)];
  await together.train({ steps, batchSize: 4, targetWidth: 2, prepare });
  for (let step = 0; step < steps; step++) {
    const [rows, targets] = [3, 2].map((width) => tensor(new Float32Array(4 * width), 4, width));
    await singly.step(rows, targets, prepare(step, rows.data, targets.data));
  }
  const expected = [...singly.weights.data].map((weight) => expect.closeTo(weight, 5));
  expect([...together.weights.data]).toEqual(expected);
  expect([...create(hidden).weights.data]).not.toEqual(expected);
});

test('EL2N is the length of softmax minus one-hot, even where that is tiny', async () => {
  const shape = { inputs: 3, hidden: 0, outputs: 3 };
  const identity = new Network(device, shape, weightedCrossEntropy, new Random(1));
  identity.weights = tensor(Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0), 12);
  const logits = [[0.5, 0.3, 0.2].map(Math.log), [1000, 0, 0], [0, 0, 20]];
  const examples = examplesOf(logits, [1, 1, 2]);
  const norms = await identity.errorNorms(examples, Int32Array.of(2, 0, 1), new Job());
  expect(norms[0] / Math.exp(-20)).toBeCloseTo(Math.sqrt(6));
  expect(norms[1]).toBeCloseTo(Math.hypot(0.5, 0.7, 0.2));
  expect(norms[2]).toBeCloseTo(Math.SQRT2);
});
