import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { listsOf, openBlobs, scheduleOf } from '../schedule/schedule.fixture.ts';
import { drawEpoch, epochSize } from './srs.ts';
import { stableRank } from './stable-rank.ts';
import { allocate, drawWeighted, meanOf, shareOf, strataOf } from './strata.ts';

const losses = Float32Array.of(0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.5, 1, 2, 2, 5);
const defaults = { base: 2, smoothing: 1 };
const estimate = (all, { rows, weights }) =>
  meanOf(Float32Array.from(rows, (row, at) => all[row] * (weights?.[at] ?? 1)));
const average = (values) => meanOf(Float32Array.from(values));

test('a loss on an edge belongs to the stratum below', () => {
  expect(strataOf(losses, 2).map(({ rows }) => rows.length)).toEqual([9, 2, 0, 1, 0]);
  const many = new Float32Array(50_000);
  expect([1.4, 2, 10].map((base) => strataOf(many, base).length)).toEqual([34, 17, 6]);
  expect(() => strataOf(Float32Array.of(1, NaN), 2)).toThrow('NaN');
});

test('over all 168 draws, the weighted loss averages the true one exactly', () => {
  const strata = strataOf(losses, 2).filter(({ rows }) => rows.length > 0);
  const [random, found] = [new Random(0), new Map()];
  for (let turn = 0; turn < 3000; turn++) {
    const round = drawWeighted(strata, [3, 1, 1], random);
    found.set(round.rows.toSorted().join(), round);
  }
  const sampler = [...found.values()];
  expect(sampler).toHaveLength(168);
  expect(average(sampler.map((round) => estimate(losses, round)))).toBeCloseTo(1, 6);
  expect(average(sampler.map(({ rows }) => estimate(losses, { rows })))).toBeCloseTo(1.6, 6);
});

test.each([2, 30])('a draw of %i is unbiased even for losses that have since changed', (count) => {
  const random = new Random(3);
  const known = new Float32Array(300).map(() => Math.exp(1.5 * random.normal()));
  const now = known.map((loss) => loss * (0.5 + random.next()));
  const draws = Array.from({ length: 1000 }, () => drawEpoch(known, count, defaults, random));
  const errors = draws.map((draw) => estimate(now, draw) - meanOf(now));
  const standardError = Math.sqrt(average(errors.map((error) => error ** 2)) / errors.length);
  expect(Math.abs(average(errors))).toBeLessThan(3 * standardError);
  const bare = average(draws.map(({ rows }) => estimate(now, { rows })));
  expect(bare - meanOf(now)).toBeGreaterThan(10 * standardError);
});

test('draws follow the shares, not the sizes, until a stratum is full', () => {
  const shares = [0, 1, 2, 3].map((level) => shareOf(level, 1, 2, 1));
  const sizes = [700, 200, 80, 20];
  expect(shares).toEqual([9, 4, 2.25, 1.5625]);
  expect(allocate(100, sizes, shares)).toEqual([54, 24, 13, 9]);
  expect(allocate(300, sizes, shares)).toEqual([165, 74, 41, 20]);
  expect(allocate(1000, sizes, shares)).toEqual(sizes);
});

test.each([0, 0.3])('losses that are all %d give a uniform draw', (loss) => {
  const { weights } = drawEpoch(new Float32Array(10).fill(loss), 4, defaults, new Random(0));
  expect([...weights]).toEqual([1, 1, 1, 1]);
});

test('the stable rank ignores scale, and moves the epoch size by at most half', () => {
  for (const scale of [1, 1e-4]) {
    const rows = [Float32Array.of(3 * scale, 0), Float32Array.of(0, 4 * scale)];
    expect(stableRank(rows)).toBeCloseTo(1.5625, 5);
  }
  const path = Array.from({ length: 10 }, (_, step) => Float32Array.of(0.9 ** step, 0.8 ** step));
  expect(stableRank(path)).toBeCloseTo(1.016684, 5);
  const sizes = [[], [2, 3], [1, 1, 10], [10, 1], [1e9, 4, 3, 5, 4]].map((ranks) =>
    epochSize({ rowsPerEpoch: 100, size: 1000 }, ranks),
  );
  expect(sizes).toEqual([100, 120, 150, 50, 100]);
});

test('epochs differ, and adaptive ones spend the same steps in other sizes', async () => {
  const curation = await openBlobs({ noise: 0.1 });
  const fixed = await scheduleOf(curation, 'srs', { batchSize: 8 });
  expect(new Set(listsOf(fixed).map((rows) => rows.sort().join())).size).toBe(5);
  const adaptive = await scheduleOf(curation, 'srs', {
    batchSize: 8,
    parameters: { adaptive: true },
  });
  expect(adaptive.learningRates).toEqual(fixed.learningRates);
  expect(new Set(adaptive.rounds.slice(0, -1).map(({ rows }) => rows.length)).size).toBeGreaterThan(
    1,
  );
});
