import { expect, test } from 'vitest';
import { createMatrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { blobs, work } from '../curation.fixture.ts';
import { nearestAmong } from './nearest-among.ts';

async function recall(count) {
  const { rows: all } = blobs({ count, width: 4 });
  const [rows, targets] = [0, 1].map((half) =>
    positions(count / 2).map((at) => at + (half * count) / 2),
  );
  rows.reverse();
  const found = await nearestAmong(work(), createMatrix(count, 4, all.flat()), rows, targets);
  const between = (a, b) => Math.hypot(...all[a].map((x, at) => x - all[b][at]));
  const hits = rows.slice(0, 40).filter((row, at) => {
    expect(found.distances[at]).toBeCloseTo(between(row, found.rows[at]), 4);
    return targets.every((target) => between(row, target) > found.distances[at] - 1e-4);
  });
  return hits.length / 40;
}

test('few rows are searched exactly', async () => expect(await recall(1000)).toBe(1));
test('many by region, nearly so', async () => expect(await recall(34_000)).toBeGreaterThan(0.85));
