import { expect, test } from 'vitest';
import { Job } from '../compute/job.ts';
import { createMatrix, rowOf } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { dimensionsOf, gatheredFeatures, withRowsOf } from './views.ts';

const features = createMatrix(1100, 4096);
for (let row = 0; row < features.rows; row++) rowOf(features, row)[0] = row;
const afterFirst = (count) => positions(count).subarray(1);

test('leading rows share the memory of the whole', () => {
  const part = withRowsOf({ features }, positions(3), {}).features;
  expect([part.rows, part.data.length]).toEqual([3, 3 * 4096]);
  expect(part.data.buffer === features.data.buffer).toBe(true);
});

test('a large part of a part is copied from the whole, and once', () => {
  const twice = () =>
    withRowsOf(withRowsOf({ features }, afterFirst(1100), {}), afterFirst(1099), {});
  const part = twice();
  expect(dimensionsOf(part)).toBe(4096);
  rowOf(features, 2)[1] = 7;
  expect([...rowOf(part.features, 0).subarray(0, 2)]).toEqual([2, 7]);
  expect(rowOf(part.features, 1097)[0]).toBe(1099);
  expect(twice().features === part.features).toBe(true);
});

test('a copy made in blocks has every row, and can be cancelled', async () => {
  const rows = afterFirst(1100).reverse();
  const part = withRowsOf({ features }, rows, {});
  const job = new Job();
  const cancelled = gatheredFeatures(part, job);
  job.cancel();
  await expect(cancelled).rejects.toThrow('Cancelled');

  const copy = await gatheredFeatures(part, new Job());
  expect(rows.map((_, at) => rowOf(copy, at)[0])).toEqual(rows);
  expect(part.features === copy).toBe(true);
});
