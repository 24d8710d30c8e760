import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { blobs, npyOf, open, openRows } from '../curation.fixture.ts';

const layoutOf = async (rows) => (await open({ 'x.npy': npyOf(rows) })).layout();

test('PCA comes first, and UMAP then separates classes that no plane does', async () => {
  const { rows, labels } = blobs({ count: 600, width: 16, classes: 12 });
  const frames = [];
  const { xy, kind } = await (
    await openRows(rows, labels)
  ).layout(0, new Job(), (frame) => frames.push(frame));
  const purity = (points) =>
    labels.filter((label, row) => {
      const apart = labels.map((_, other) =>
        other === row
          ? Infinity
          : Math.hypot(
              points[2 * row] - points[2 * other],
              points[2 * row + 1] - points[2 * other + 1],
            ),
      );
      return labels[apart.indexOf(Math.min(...apart))] === label;
    }).length / labels.length;
  expect([frames[0].kind, kind]).toEqual(['pca', 'umap']);
  expect(purity(frames[0].xy)).toBeLessThan(0.9);
  expect(purity(xy)).toBeGreaterThan(0.97);
  expect((await layoutOf(rows)).xy).toEqual(xy);
});

test('two features are shown as they are, and an unusable row has no place', async () => {
  const { xy, kind } = await layoutOf([
    [1e9, 2],
    [NaN, 1],
    [3, 4],
  ]);
  expect([kind, ...xy]).toEqual(['features', 1e9, 2, NaN, NaN, 3, 4]);
});

test.each([
  [
    'two rows',
    [
      [1, 2, 3],
      [4, 5, 7],
    ],
  ],
  ['one column', Array.from({ length: 30 }, (_, row) => [row + 0.5])],
  ['identical rows', Array(40).fill([1, 2, 3])],
  ['more columns than rows', blobs({ count: 25, width: 300 }).rows],
])('%s get a finite map', async (_name, rows) => {
  const { xy } = await layoutOf(rows);
  expect(xy.filter(Number.isFinite)).toHaveLength(2 * rows.length);
});
