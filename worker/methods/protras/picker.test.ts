import { expect, test } from 'vitest';
import { createMatrix } from '../../compute/matrix.ts';
import { Memo } from '../../compute/memo.ts';
import { poolOf, work } from '../../curation.fixture.ts';
import { Picker } from './picker.ts';

function countFor(points, tolerance, limit = 100) {
  const pool = poolOf(createMatrix(points.length, 1, points));
  const context = { ...work(), pool, memory: new Memo(2) };
  return new Picker('euclidean').countFor(context, tolerance, limit);
}

test('the cost must fall strictly below the tolerance', async () => {
  const points = [0, 1, 2, 3, 4, 7, 21, 30];
  expect(await countFor(points, 5)).toBe(3);
  expect(await countFor(points, 4.5)).toBe(4);
  expect(await countFor(points, 0)).toBe(8);
  expect(await countFor(points, 0, 5)).toBe(5);
});

test('the first crossing counts, though the cost rises again', async () => {
  expect(await countFor([0, 3, 3, 3, 3, 3, 3, 11, 20], 5)).toBe(2);
});
