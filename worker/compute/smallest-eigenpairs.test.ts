import { expect, test } from 'vitest';
import { dot } from './cholesky.ts';
import { eigenpairs } from './eigen.ts';
import { Random } from './random.ts';
import { gramOf, smallestEigenpairs } from './smallest-eigenpairs.ts';

test.each([
  [0, 1],
  [1, 1],
  [20, 1e-9],
  [60, 1],
  [200, 1e6],
])('agrees with all the eigenpairs of a 60 × 60 matrix from %i rows of size %d', (rows, scale) => {
  const random = new Random(rows);
  const columns = Array.from({ length: 60 }, () =>
    new Float64Array(rows).map(() => scale * random.normal()),
  );
  const matrix = gramOf(columns);
  const expected = eigenpairs(matrix, 60).reverse().slice(0, 2);
  const found = smallestEigenpairs(matrix, 60, 2);
  expect(found).toHaveLength(Math.min(rows, 2));
  found.forEach(({ value, vector }, at) => {
    expect(value / expected[at].value).toBeCloseTo(1, 4);
    expect(Math.abs(dot(vector, 0, expected[at].vector, 0, 60))).toBeCloseTo(1, 4);
  });
});

test('a repeated eigenvalue comes once', () => {
  const diagonal = [3, 0, 2, 2, 7];
  const matrix = new Float64Array(25).map((_, cell) => (cell % 6 ? 0 : diagonal[cell / 6]));
  const values = smallestEigenpairs(matrix, 5, 2).map(({ value }) => value);
  expect(values).toEqual([expect.closeTo(2, 9), expect.closeTo(3, 9)]);
});
