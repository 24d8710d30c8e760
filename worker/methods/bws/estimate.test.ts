import { expect, test } from 'vitest';
import { Memo } from '../../compute/memo.ts';
import { positions, sortedBy } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { examplesOf, work } from '../../curation.fixture.ts';
import { estimatedSweep } from './estimate.ts';
import { prepareSweeps } from './ranked.ts';
import { sweep } from './sweep.ts';

const random = new Random(2);
const rows = Array.from({ length: 4000 }, () => Array.from({ length: 8 }, () => random.normal()));
const margins = rows.map(([x]) => Math.abs(x));
const labels = rows.map(([x]) => Number(x > 0));
const ranking = sortedBy(positions(rows.length), margins);
const ranked = prepareSweeps(examplesOf(rows, labels), ranking, true, random);
const settingsAt = (budget) => ({ budget, step: 5, penalty: 1, noisy: false, extractor: true });

test.each([1, 400, 4000])(
  'at an anchor or below all, the estimate is exact: %i',
  async (budget) => {
    const estimated = await estimatedSweep(work(), ranked, settingsAt(budget), new Memo(20));
    const { curve, ...rest } = await sweep(work(), ranked, settingsAt(budget));
    expect(estimated).toMatchObject(rest);
    expect(estimated.curve).toEqual(
      curve.map(({ start, quality }) => ({ start, quality: expect.closeTo(quality, 12) })),
    );
  },
);

test.each([1100, 3700])('between anchors it is near the full sweep: %i', async (budget) => {
  const estimated = await estimatedSweep(work(), ranked, settingsAt(budget), new Memo(20));
  const { curve } = await sweep(work(), ranked, settingsAt(budget));
  expect(estimated.curve).toEqual(
    curve.map(({ start, quality }) => ({ start, quality: expect.closeTo(quality, 1) })),
  );
  const chosen = curve.find(({ start }) => start === estimated.bestStart);
  expect(chosen.quality).toBeGreaterThan(Math.max(...curve.map(({ quality }) => quality)) - 0.01);
});
