import { expect, test } from 'vitest';
import { Job } from './job.ts';
import { createMatrix } from './matrix.ts';
import { joinRows, positions } from './order.ts';
import { regionsOf } from './regions.ts';

const divide = (values, most) =>
  regionsOf(createMatrix(values.length, 1, values), positions(values.length), most, new Job());

test('the cut falls in the gap, not at the median', () => {
  const regions = divide([0, 50, 1, 51, 2, 3, 4], 5).map((rows) => [...rows]);
  expect(regions.sort()).toEqual([
    [0, 2, 4, 5, 6],
    [1, 3],
  ]);
});

test('identical rows are still cut to size, each into one region', () => {
  const regions = divide(Array(100).fill(3), 10);
  expect(Math.max(...regions.map((rows) => rows.length))).toBeLessThanOrEqual(10);
  expect(joinRows(regions).sort()).toEqual(positions(100));
});
