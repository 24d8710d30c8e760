import { expect, test } from 'vitest';
import { createMatrix } from '../compute/matrix.ts';
import { blobs, work } from '../curation.fixture.ts';
import { crowdsOf } from './crowds.ts';

test('rows that differ only by rounding are a crowd, and other rows are not', async () => {
  const copies = Array.from({ length: 30 }, (_, at) =>
    [1, -0.5, 0, 0.25].map((x) => x + 1e-7 * (at - 15)),
  );
  const scaled = [2, 4].flatMap((factor) => Array(9).fill(copies[15].map((x) => factor * x)));
  const rows = [...copies, ...scaled, ...blobs({ count: 500, width: 4 }).rows];
  const crowds = await crowdsOf(work(), createMatrix(rows.length, 4, rows.flat()), 10);
  expect(crowds.map((crowd) => [...crowd])).toEqual([[...copies.keys()]]);
});
