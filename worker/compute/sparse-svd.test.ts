import { expect, test } from 'vitest';
import { work } from '../curation.fixture.ts';
import { randomisedSvd } from './sparse-svd.ts';
import { createSparse, type SparseMatrix } from './sparse.ts';

function sparseOf(rows: number[][]): SparseMatrix {
  const matrix = createSparse(rows.length, rows[0].length, rows.flat().filter(Boolean).length);
  let at = 0;
  rows.forEach((values, row) => {
    values.forEach((value, column) => {
      if (value === 0) return;
      matrix.indices[at] = column;
      matrix.values[at++] = value;
    });
    matrix.starts[row + 1] = at;
  });
  return matrix;
}

test('finds the leading singular vectors of a matrix with known ones', async () => {
  // Row r is a block of five ones in columns of its own, so its singular value is √5 × its scale.
  const scale = (row: number): number => 10 * 0.9 ** row;
  const rows = Array.from({ length: 300 }, (_, row) =>
    Array.from({ length: 1500 }, (_, column) => (Math.floor(column / 5) === row ? scale(row) : 0)),
  );
  const { vectors, values } = await randomisedSvd(work(), sparseOf(rows), 4, 'Testing');
  expect(values).toHaveLength(4);
  values.forEach((value, axis) => {
    expect(value).toBeCloseTo(Math.sqrt(5) * scale(axis), 2);
    expect(Math.abs(vectors.data[5 * axis * 4 + axis])).toBeCloseTo(1 / Math.sqrt(5), 3);
  });
});

test('leaves the columns past the rank zero', async () => {
  const row = [3, 0, 4];
  const { vectors, values } = await randomisedSvd(work(), sparseOf([row, row]), 2, 'Testing');
  expect(values).toEqual([expect.closeTo(5 * Math.SQRT2, 4)]);
  const expected = [0.6, 0, 0, 0, 0.8, 0].map((value) => expect.closeTo(value, 5));
  expect(Array.from(vectors.data, Math.abs)).toEqual(expected);
});
