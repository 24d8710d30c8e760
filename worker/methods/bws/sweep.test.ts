import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { blobs, examplesOf, work } from '../../curation.fixture.ts';
import { addRows, emptySums, solveRidge } from '../../models/ridge.ts';
import { extracted, extractorRows } from './extractor.ts';
import { trainOnWindows } from './quality.ts';
import { prepareSweeps, spaceFor, windowOf } from './ranked.ts';
import { sweep } from './sweep.ts';
import { rowsOf, sweepStarts } from './windows.ts';

const prepare = (rows, labels, ranking = positions(rows.length), isShared = false) =>
  prepareSweeps(examplesOf(rows, labels), ranking, isShared, new Random(1));
const settings = { step: 5, penalty: 1, noisy: false, extractor: false };
const rowsAt = (ranked, budget, start) => rowsOf(ranked.rankings, windowOf(ranked, budget, start));

test('the worked sweep: windows are judged on all rows, and ties go to the harder', async () => {
  const ranked = prepare(
    [2, -1, -2, -12, -2, 1, 2, 3].map((x) => [x]),
    [0, 0, 0, 0, 1, 1, 1, 1],
  );
  const { curve, bestStart } = await sweep(work(), ranked, { ...settings, budget: 2, step: 25 });
  expect(curve.map(({ quality }) => 8 * quality)).toEqual([2, 6, 6, 5]);
  expect([...rowsAt(ranked, 2, bestStart)]).toEqual([1, 5]);

  const noisy = await sweep(work(), ranked, { ...settings, budget: 2, step: 25, noisy: true });
  expect(noisy.judgedRows).toBe(4);
  expect(noisy.curve.map(({ quality }) => 4 * quality).slice(0, 3)).toEqual([0, 4, 4]);
});

test.each([true, false])(
  'windows keep the class proportions, with a shared ranking: %s',
  (isShared) => {
    const labels = Array.from({ length: 100 }, (_, row) => (row < 60 ? 0 : row < 90 ? 1 : 2));
    const ranked = prepare(blobs({ count: 100 }).rows, labels, positions(100), isShared);
    for (const start of sweepStarts(5, 80)) {
      const rows = rowsAt(ranked, 20, start);
      expect([0, 1, 2].map((label) => rows.filter((row) => labels[row] === label).length)).toEqual([
        12, 6, 2,
      ]);
    }
  },
);

test('the easiest window is tried even when the grid misses it', () => {
  expect(sweepStarts(25, 62)).toEqual([0, 25, 50, 62]);
  expect(sweepStarts(5, 0)).toEqual([0]);
});

test('a shared ranking skips the hardest of all rows, so a hard class skips more', () => {
  const labels = [0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1];
  const [shared, perClass] = [true, false].map((isShared) =>
    prepare(blobs({ count: 12 }).rows, labels, positions(12), isShared),
  );
  expect([...rowsAt(shared, 4, 25)]).toEqual([3, 5, 4, 6]);
  expect([...rowsAt(perClass, 4, 25)]).toEqual([1, 2, 6, 8]);
  // Class 0 has only one row beyond the first half, so its stretch is pushed back.
  expect([...rowsAt(shared, 4, 50)]).toEqual([5, 7, 6, 8]);
  expect([...rowsAt(shared, 4, 100)]).toEqual([5, 7, 10, 11]);
});

test.each([
  { extractor: false, budget: 7, share: 1 },
  { extractor: false, budget: 1013, share: 1 },
  { extractor: true, budget: 611, share: 1 },
  { extractor: false, budget: 611, share: 0.25 },
])('sliding matches a solve from scratch: %j', async ({ share, ...asked }) => {
  const { rows, labels } = blobs({ count: 1013, classes: 3, noise: 0.3 });
  const [ranked, device] = [prepare(rows, labels, positions(1013), true), new CpuDevice()];
  const [space, { rankings }] = [await spaceFor(work(), ranked, asked), ranked];
  const starts = [0, 3.7, 10, 8, 35, 100];
  const windows = starts.map((start) => windowOf(ranked, asked.budget, start));
  const slid = await trainOnWindows(work(), { space, rankings, windows, share, penalty: 1 });
  const isTaken = (row) => (rankings[labels[row]].indexOf(row) + 1) % (1 / share) === 0;
  for (const [at, window] of windows.entries()) {
    const own = await extracted(device, space, rowsOf(rankings, window).filter(isTaken));
    const sums = emptySums(own.examples);
    await addRows(device, own.examples, sums, own.rows);
    const expected = [...solveRidge(own.examples, sums, share)].map((w) => expect.closeTo(w, 3));
    expect([...slid[at]]).toEqual(expected);
  }
});

test('the extractor lets the ridge classifier learn what no line divides', async () => {
  const random = new Random(3);
  const rows = Array.from({ length: 2000 }, () => [random.normal(), random.normal()]);
  const ranked = prepare(
    rows,
    rows.map(([x, y]) => Number(x * y > 0)),
  );
  const qualityWith = async (extractor) =>
    (await sweep(work(), ranked, { ...settings, budget: 500, step: 25, extractor })).randomQuality;
  expect(await qualityWith(true)).toBeGreaterThan(0.9);
  expect(await qualityWith(false)).toBeLessThan(0.7);
});

test('an extractor learns from about as many rows as the budget', () => {
  const sizes = [1, 40, 600, 800, 50_000].map((budget) => extractorRows(budget, 60_000));
  expect([...sizes, extractorRows(100, 110)]).toEqual([1, 32, 512, 1024, 8192, 110]);
});

test('a small budget wants easy rows', async () => {
  const random = new Random(2);
  const rows = Array.from({ length: 20_000 }, () =>
    Array.from({ length: 64 }, () => random.normal() / 8),
  );
  const ranking = sortedBy(
    positions(rows.length),
    rows.map(([x]) => Math.abs(x)),
  );
  const ranked = prepare(
    rows,
    rows.map(([x]) => Number(x > 0)),
    ranking,
  );
  const { curve, bestStart } = await sweep(work(), ranked, { ...settings, budget: 16 });
  expect(bestStart).toBeGreaterThanOrEqual(70);
  expect(curve[0].quality).toBeLessThan(0.55);
});
