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

test('copies list one another, and no copy is the neighbour of every other row', async () => {
  // Every other row lies nearer to the copies, at the origin, than to any other.
  const axes = Array.from({ length: 200 }, (_, row) =>
    Array.from({ length: 200 }, (__, at) => Number(at === row)),
  );
  const rows = [...axes, ...Array(400).fill(Array(200).fill(0))];
  const pool = poolOf(createMatrix(600, 200, rows.flat()));
  const found = await neighbours({ ...work(), pool, memory: new Memo(2) }, 5);
  const listings = new Int32Array(600);
  for (let row = 0; row < 600; row++) {
    const own = found.rows.slice(5 * row, 5 * row + 5);
    expect(new Set(own.filter((other) => other >= 200 && other !== row)).size).toBe(5);
    expect([...found.distances.slice(5 * row, 5 * row + 5)]).toEqual(Array(5).fill(+(row < 200)));
    for (const other of own) listings[other]++;
  }
  expect(Math.max(...listings)).toBeLessThanOrEqual(10);
});
