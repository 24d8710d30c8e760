/** The lower triangle L with L Lᵀ = matrix, for a symmetric positive definite matrix. */
export function factorise(matrix: Float64Array, size: number): Float64Array {
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i * size + j] - dot(lower, i * size, lower, j * size, j);
      // The floor only matters where rounding has eaten a tiny ridge penalty.
      lower[i * size + j] = i === j ? Math.sqrt(Math.max(rest, 1e-12)) : rest / lower[j * size + j];
    }
  }
  return lower;
}

/** Four running sums, so that each addition need not wait for the one before. */
export function dot(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  length: number,
): number {
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  let at = 0;
  for (; at + 3 < length; at += 4) {
    sum0 += a[aStart + at] * b[bStart + at];
    sum1 += a[aStart + at + 1] * b[bStart + at + 1];
    sum2 += a[aStart + at + 2] * b[bStart + at + 2];
    sum3 += a[aStart + at + 3] * b[bStart + at + 3];
  }
  for (; at < length; at++) sum0 += a[aStart + at] * b[bStart + at];
  return sum0 + sum1 + sum2 + sum3;
}

/**
 * Solves matrix × x = b for each row b of `sides`, and returns the solutions as rows.
 * `matrix` is size × size, symmetric and positive definite.
 */
export function solveSymmetric(
  matrix: Float64Array,
  size: number,
  sides: Float64Array,
): Float64Array {
  return solveFactorised(factorise(matrix, size), size, sides);
}

/** The same, from the matrix's lower triangular factor. */
export function solveFactorised(
  lower: Float64Array,
  size: number,
  sides: Float64Array,
): Float64Array {
  const x = sides.slice();
  for (let side = 0; side < x.length; side += size) {
    for (let i = 0; i < size; i++) {
      x[side + i] = (x[side + i] - dot(lower, i * size, x, side, i)) / lower[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      const solved = (x[side + i] /= lower[i * size + i]);
      for (let j = 0; j < i; j++) x[side + j] -= lower[i * size + j] * solved;
    }
  }
  return x;
}
