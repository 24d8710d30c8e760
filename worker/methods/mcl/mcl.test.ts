import { expect, test } from 'vitest';
import { resolveParameters } from '../../../protocol/methods/parameters.ts';
import { sumOf } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { near, openBlobs, scheduleOf } from '../schedule/schedule.fixture.ts';
import { mcl, stageOf } from './mcl.ts';
import { chooseItems, gainsAlong, prune, Variety } from './objective.ts';

const variety = new Variety([
  [4, 0],
  [4, 0],
  [0, 4],
  [1, 1],
]);
const at = (weight) => ({ hardness: [3, 2.8, 2, 1.5], variety, weight });
const valueOf = (objective, items) => sumOf(gainsAlong(objective, items));

test('greedy takes the hardest, until variety outweighs it', () => {
  expect([0, 0.5, 0.68, 0.69, 1].map((weight) => chooseItems(at(weight), 2).join())).toEqual([
    '0,1',
    '0,1',
    '0,1',
    '0,2',
    '0,2',
  ]);
  expect(valueOf(at(0.5), [0, 1])).toBeCloseTo(7.214214, 5);
  expect(gainsAlong(at(1), [0, 2])).toEqual([5, 4]);
});

test('pruning drops only what greedy could never pick', () => {
  expect(prune(at(1), 2)).toEqual({
    alone: near([5, 4.8, 4, 3.5]),
    last: near([3.763932, 3.563932, 3.236068, 1.907641]),
    survivors: [0, 1, 2],
    bound: expect.closeTo(9.8),
  });
});

test('a good enough previous choice is refined, and a poor one replaced', () => {
  expect(chooseItems(at(1), 2, [0, 1], 0.5)).toEqual([1, 2]);
  expect(chooseItems(at(1), 2, [0, 1], 0.9)).toEqual([0, 2]);
});

test('refining never lowers the objective', () => {
  const random = new Random(0);
  const numbers = (length) => Array.from({ length }, () => random.next() ** 3);
  for (let turn = 0; turn < 200; turn++) {
    const features = Array.from({ length: 10 }, () => numbers(4));
    const objective = {
      hardness: numbers(10),
      variety: new Variety(features),
      weight: random.next(),
    };
    const refined = chooseItems(objective, 3, [0, 1, 2], 0);
    expect(valueOf(objective, refined)).toBeGreaterThan(valueOf(objective, [0, 1, 2]) - 1e-9);
  }
});

test('a large cluster outweighs a small and harder one, and all its rows are trained on', async () => {
  const large = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  const clusters = [[10], large].map((rows) => ({ rows: Int32Array.from(rows), features: [1] }));
  const learner = {
    losses: async (rows) => Float32Array.from(rows, (row) => (row === 10 ? 2 : 0.5)),
  };
  const plan = { size: 11, rowsPerEpoch: 11, epochs: 1, batchSize: 16, steps: 1 };
  const settings = resolveParameters(mcl.parameters, { variety: 0 });
  const { value } = await mcl
    .sampler({ plan, learner, random: new Random(0) }, { clusters }, settings)
    .next();
  expect([...value.rows].sort()).toEqual(large);
});

test('stages widen evenly while variety fades', () => {
  const pace = { stages: 21, firstShare: 0.04, lastShare: 0.64, decay: 0.05 };
  expect(stageOf(10, 100, pace)).toEqual({ count: 34, fading: expect.closeTo(0.5987369, 6) });
});

test('a run goes from its first share of the clusters to its last, within the budget', async () => {
  const parameters = { clusters: 10, stages: 3, firstShare: 0.1, lastShare: 0.5 };
  const schedule = await scheduleOf(await openBlobs(), 'mcl', { epochs: 6, parameters });
  expect(schedule.diagnostics[1].series[0].y).toEqual([1, 1, 3, 3, 5, 5]);
  expect(sumOf([...schedule.visits])).toBeLessThanOrEqual(6 * 40);
});
