import { expect, test } from 'vitest';
import { blobs, openRows } from '../../curation.fixture.ts';
import { meanOf, onALine, picksOf, plainGreedy, squared } from '../greedy/greedy.fixture.ts';
import { farthestFirstGreedy } from './farthest-first.ts';

test('it starts nearest the mean and goes to the farthest row', async () => {
  const { points, losses } = await picksOf(farthestFirstGreedy, onALine([0, 1, 4, 6, 14]));
  expect(points).toEqual([2, 4, 0, 3, 1]);
  expect(losses).toEqual([10, 4, 2, 1, 0]);
});

test('picking in batches gives the order of the plain algorithm', async () => {
  const { rows } = blobs({ count: 1200 });
  const mean = meanOf(rows);
  const expected = plainGreedy(rows, 60, (row, picked) =>
    picked.length ? -Math.min(...picked.map((pick) => squared(row, pick))) : squared(row, mean),
  );
  const [leading, whole] = [
    await picksOf(farthestFirstGreedy, rows, 60),
    await picksOf(farthestFirstGreedy, rows),
  ];
  expect(leading.points).toEqual(expected);
  expect(whole.points.slice(0, 60)).toEqual(expected);
  expect(whole.losses.slice(0, 60)).toEqual(leading.losses);
  expect(new Set(whole.points).size).toBe(1200);
});

test('more identical rows than one batch are each picked once', async () => {
  const { points } = await picksOf(farthestFirstGreedy, onALine([...Array(999).fill(0), 7]));
  expect(points[1]).toBe(999);
  expect(new Set(points).size).toBe(1000);
});

test('each class is covered on its own', async () => {
  const curation = await openRows(onALine([0, 1, 3, 100, 200, 400]), [...'aaabbb']);
  const { kept, diagnostics } = await curation.select({ method: 'kcenter', budget: { count: 4 } });
  expect([...kept]).toEqual([1, 2, 4, 5]);
  expect(diagnostics).toMatchObject([{ type: 'curve', marks: [{ x: 4 }] }]);
});
