import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { Random } from '../compute/random.ts';
import { blobs, npyOf, open, openRows } from '../curation.fixture.ts';
import { findOutliers } from './outliers.ts';

const rowsOf = async (curation) =>
  (await findOutliers(curation.workspace, 0, new Job())).map(({ row }) => row);

test.each([2, 16])('flags little of ordinary data in %d dimensions', async (width) => {
  const { rows, labels } = blobs({ count: 1000, width, classes: 2 });
  expect((await rowsOf(await openRows(rows, labels))).length).toBeLessThanOrEqual(10);
});

test('finds strays, and clumps smaller and larger than a neighbour list', async () => {
  const { rows } = blobs({ count: 800, width: 16 });
  const random = new Random(2);
  const about = (count, centre, spread) =>
    Array.from({ length: count }, () => rows[0].map(() => centre + spread * random.normal()));
  const foreign = [...about(5, 0, 5), ...about(8, 4, 0.5), ...about(30, -3, 0.5)];
  const found = await rowsOf(await open({ 'x.npy': npyOf([...rows, ...foreign]) }));
  expect(found.filter((row) => row >= 800)).toHaveLength(foreign.length);
  expect(found.length - foreign.length).toBeLessThanOrEqual(8);
});

test('does not take many small classes for clumps', async () => {
  const { rows, labels } = blobs({ count: 800, width: 40, classes: 40 });
  const apart = rows.map((row, at) => row.with(labels[at], 30));
  expect((await rowsOf(await openRows(apart, labels))).length).toBeLessThanOrEqual(8);
});

test('lists the worst first, and passes over rows that are kept or dropped', async () => {
  const { rows, labels } = blobs({ count: 200 });
  [0, 1, 2, 3].forEach((row) => (rows[row][4 + row] = 10 * (row + 1)));
  const curation = await openRows(rows, labels, { scaling: 'shared' });
  expect((await rowsOf(curation)).slice(0, 4)).toEqual([3, 2, 1, 0]);
  const relabel = [{ rows: [2], label: '0', origin: 'curator' as const }];
  curation.edit({ edit: { keep: [0], drop: [1], relabel } });
  expect((await rowsOf(curation)).filter((row) => row < 4)).toEqual([3, 2]);
});

test('finds none among identical rows', async () => {
  expect(await rowsOf(await open({ 'x.npy': npyOf(Array(50).fill([1, 2, 3])) }))).toEqual([]);
});
