import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { createMatrix, rowOf } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { principalComponents } from '../compute/projection.ts';
import { blobs, openRows, work } from '../curation.fixture.ts';
import { FeatureStore } from './feature-store.ts';

const matrix = createMatrix(1100, 4096);
for (let row = 0; row < matrix.rows; row++) rowOf(matrix, row).set([row, row % 7, row % 3]);
const whole = new FeatureStore({ matrix }, 'whole');
const afterFirst = (count) => positions(count).subarray(1);

test('leading rows share the memory of the whole', async () => {
  const part = await whole.select(positions(3)).resident(new Job());
  expect([part.rows, part.data.length]).toEqual([3, 3 * 4096]);
  expect(part.data.buffer === matrix.data.buffer).toBe(true);
});

test('a part of a part is copied from the whole, and once', async () => {
  const twice = () => whole.select(afterFirst(1100)).select(afterFirst(1099));
  expect(twice().view.matrix.data.buffer === matrix.data.buffer).toBe(true);
  const part = await twice().resident(new Job());
  expect([rowOf(part, 0)[0], rowOf(part, 1097)[0]]).toEqual([2, 1099]);
  expect(rowOf(twice().take(Int32Array.of(5)), 0)[0]).toBe(7);
  expect((await twice().resident(new Job())) === part).toBe(true);
});

test('a copy made in blocks has every row, and can be cancelled', async () => {
  const rows = afterFirst(1100).reverse();
  const [part, job] = [whole.select(rows), new Job()];
  const cancelled = part.resident(job);
  job.cancel();
  await expect(cancelled).rejects.toThrow('Cancelled');
  const copy = await part.resident(new Job());
  expect(rows.map((_, at) => rowOf(copy, at)[0])).toEqual(rows);
});

test('a pass over a view gives what a pass over its copy does', async () => {
  const part = whole.select(afterFirst(900).reverse());
  const components = (view) => principalComponents(work(), { view, count: 2, iterations: 2 });
  expect(await components(part.view)).toEqual(
    await components({ matrix: await part.resident(new Job()) }),
  );
});

test('relabelling and dropping rows copy no features', async () => {
  const { rows, labels } = blobs({ count: 40 });
  const curation = await openRows(rows, labels);
  const before = curation.workspace.edited.whole.features;
  curation.edit({ edit: { relabel: [{ rows: [3], label: 'new', origin: 'curator' }], drop: [0] } });
  const { whole: edited, training } = curation.workspace.edited;
  expect(edited.features === before).toBe(true);
  expect(training.features.view.matrix === before.view.matrix).toBe(true);
});
