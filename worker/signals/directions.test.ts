import { expect, test } from 'vitest';
import { createMatrix } from '../compute/matrix.ts';
import { Memo } from '../compute/memo.ts';
import { poolOf, work } from '../curation.fixture.ts';
import { unitRows } from './directions.ts';
import { neighbours } from './neighbours.ts';

test('rows get length 1, and a row of zeros an axis of its own', () => {
  expect(unitRows(createMatrix(1, 2, [3, -4])).data).toEqual(Float32Array.of(0.6, -0.8));
  expect([...unitRows(createMatrix(2, 2, [0, 5, 0, 0])).data]).toEqual([0, 1, 0, 0, 0, 1]);
});

test('neighbours by cosine ignore length', async () => {
  const pool = poolOf(createMatrix(3, 2, [1, 0, 9, 0, 1, 1]));
  const context = { ...work(), pool, memory: new Memo(4) };
  expect((await neighbours(context, 1)).rows[0]).toBe(2);
  expect((await neighbours(context, 1, 'cosine')).rows[0]).toBe(1);
});
