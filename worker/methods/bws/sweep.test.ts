import { expect, test } from 'vitest';
import { CpuDevice } from '../../compute/cpu-device.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { blobs, examplesOf, work } from '../../curation.fixture.ts';
import { addRows, emptySums, solveRidge } from '../../models/ridge.ts';
import { windowSums } from './ladder.ts';
import { prepareSweeps, sweep, windowOf } from './sweep.ts';
import { rowsOf, sweepStarts } from './windows.ts';

const prepare = (rows, labels, ranking = positions(rows.length)) =>
  prepareSweeps(work(), examplesOf(rows, labels), ranking, new Random(1));
const settings = { step: 5, penalty: 1, noisy: false };
const rowsAt = (ranked, budget, start) =>
  rowsOf(ranked.byDifficulty.rankings, windowOf(ranked, budget, start));

test('the worked sweep: windows are judged on all rows, and ties go to the harder', async () => {
  const ranked = await prepare(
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

test('every window keeps the class proportions, even if one class holds all the top scores', async () => {
  const labels = Array.from({ length: 100 }, (_, row) => (row < 60 ? 0 : row < 90 ? 1 : 2));
  const ranked = await prepare(blobs({ count: 100 }).rows, labels);
  for (const start of sweepStarts(5, 80)) {
    const rows = rowsAt(ranked, 20, start);
    expect([0, 1, 2].map((label) => rows.filter((row) => labels[row] === label).length)).toEqual([
      12, 6, 2,
    ]);
  }
});

test('the easiest window is tried even when the grid misses it', () => {
  expect(sweepStarts(25, 62)).toEqual([0, 25, 50, 62]);
  expect(sweepStarts(5, 0)).toEqual([0]);
});

test('sums from the ladder match a solve from scratch', async () => {
  const { rows, labels } = blobs({ count: 1013, classes: 3, noise: 0.3 });
  const [ranked, device] = [await prepare(rows, labels), new CpuDevice()];
  const { examples, byDifficulty } = ranked;
  for (const budget of [7, 100, 611, 1013]) {
    for (const start of [0, 3.7, 35, 100]) {
      const scratch = emptySums(examples);
      await addRows(device, examples, scratch, rowsAt(ranked, budget, start));
      const slid = await windowSums(
        device,
        examples,
        byDifficulty,
        windowOf(ranked, budget, start),
      );
      const expected = [...solveRidge(examples, scratch, 1)].map((w) => expect.closeTo(w, 8));
      expect([...solveRidge(examples, slid, 1)]).toEqual(expected);
    }
  }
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
  const ranked = await prepare(
    rows,
    rows.map(([x]) => Number(x > 0)),
    ranking,
  );
  const { curve, bestStart } = await sweep(work(), ranked, { ...settings, budget: 16 });
  expect(bestStart).toBeGreaterThanOrEqual(70);
  expect(curve[0].quality).toBeLessThan(0.55);
});
