import { expect, test } from 'vitest';
import { eigenpairs } from './eigen.ts';
import { Random } from './random.ts';

test.each([0, 1, 5, 12])('rebuilds a 12 × 12 matrix of rank %i from its eigenpairs', (rank) => {
  const size = 12;
  const random = new Random(rank);
  const factor = Array.from({ length: rank }, () =>
    Array.from({ length: size }, () => random.normal()),
  );
  const outer = (vector: ArrayLike<number>, cell: number): number =>
    vector[Math.floor(cell / size)] * vector[cell % size];
  const matrix = new Float64Array(size * size).map((_, cell) =>
    factor.reduce((sum, row) => sum + outer(row, cell), 0),
  );

  const pairs = eigenpairs(matrix, size);
  expect(pairs).toHaveLength(rank);
  matrix.forEach((expected, cell) => {
    const rebuilt = pairs.reduce((sum, pair) => sum + pair.value * outer(pair.vector, cell), 0);
    expect(rebuilt).toBeCloseTo(expected, 8);
  });
  for (let at = 1; at < rank; at++) {
    const [larger, smaller] = [pairs[at - 1], pairs[at]];
    expect(larger.value).toBeGreaterThan(smaller.value);
    const overlap = larger.vector.reduce((sum, cell, i) => sum + cell * smaller.vector[i], 0);
    expect(overlap).toBeCloseTo(0, 6);
  }
});
