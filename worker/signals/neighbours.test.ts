import { expect, test } from 'vitest';
import { createMatrix } from '../compute/matrix.ts';
import { Memo } from '../compute/memo.ts';
import { blobs, examplesOf, poolOf, work } from '../curation.fixture.ts';
import { neighbours } from './neighbours.ts';

async function recall(count) {
  const { rows, labels } = blobs({ count });
  const pool = poolOf(examplesOf(rows, labels).features);
  const found = await neighbours({ ...work(), pool, memory: new Memo(2) }, 10);
  let hits = 0;
  for (let row = 0; row < 50; row++) {
    const distances = rows.map((other) => Math.hypot(...other.map((x, at) => x - rows[row][at])));
    const nearest = [...rows.keys()].sort((a, b) => distances[a] - distances[b]).slice(1, 11);
    hits += found.rows
      .slice(10 * row, 10 * row + 10)
      .filter((other) => nearest.includes(other)).length;
    expect(found.distances[10 * row]).toBeCloseTo(distances[found.rows[10 * row]], 3);
  }
  return hits / 500;
}

test('small pools are searched exactly', async () => expect(await recall(1500)).toBe(1));
test('large pools nearly so', async () => expect(await recall(12_000)).toBeGreaterThan(0.95));

test('a large pool of identical rows gives each row others', async () => {
  const pool = poolOf(createMatrix(10_001, 2));
  const { rows, distances } = await neighbours({ ...work(), pool, memory: new Memo(2) }, 3);
  expect(rows.every((other, link) => other >= 0 && other !== Math.floor(link / 3))).toBe(true);
  expect(distances.every((distance) => distance === 0)).toBe(true);
});
