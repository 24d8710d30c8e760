import { dot, factorise, solveFactorised } from './cholesky.ts';
import { eigenpairs, factorRows, type Eigenpair } from './eigen.ts';
import { Random } from './random.ts';

/** Lanczos steps. The inverse spreads the smallest eigenvalues far apart, so few are needed. */
const MOST_STEPS = 30;
/** A new direction that is this small a share of its vector is rounding. */
const EXHAUSTED = 1e-9;

const inner = (a: Float64Array, b: Float64Array): number => dot(a, 0, b, 0, a.length);

/** Every row's inner product with every row. */
export function gramOf(rows: Float64Array[], others = rows): Float64Array {
  const gram = new Float64Array(rows.length ** 2);
  rows.forEach((row, i) => {
    for (let j = 0; j <= i; j++)
      gram[i * rows.length + j] = gram[j * rows.length + i] = inner(row, others[j]);
  });
  return gram;
}

/** Σ weight × row. */
export function combined(rows: Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(rows[0].length);
  rows.forEach((row, at) => {
    for (let cell = 0; cell < sum.length; cell++) sum[cell] += weights[at] * row[cell];
  });
  return sum;
}

function unit(vector: Float64Array): Float64Array {
  const length = Math.sqrt(inner(vector, vector));
  return vector.map((cell) => cell / length);
}

/** Twice, since once leaves rounding that grows from step to step. */
function orthogonalised(vector: Float64Array, basis: Float64Array[]): Float64Array {
  const once = (from: Float64Array): Float64Array =>
    combined([from, ...basis], [1, ...basis.map((each) => -inner(each, from))]);
  return once(once(vector));
}

/**
 * The `count` smallest eigenvalues above 0 of a symmetric positive semi-definite matrix, rising, each
 * with a vector. A repeated eigenvalue comes once. By Lanczos's method on the inverse, which takes a
 * tenth of the time that all the eigenpairs do.
 */
export function smallestEigenpairs(matrix: Float64Array, size: number, count: number): Eigenpair[] {
  // With matrix = RᵀR, the smaller R Rᵀ has the same eigenvalues, less the zeros.
  const factor = factorRows(matrix, size);
  if (factor.length === 0) return [];
  const [rank, gram, random] = [factor.length, gramOf(factor), new Random(0)];
  // Scaled up, since `factorise` has a floor that is not relative.
  const scale = rank / gram[0] / Number.EPSILON;
  const lower = factorise(
    gram.map((cell) => cell * scale),
    rank,
  );
  const [basis, images]: Float64Array[][] = [[], []];
  let next: Float64Array = new Float64Array(rank).map(() => random.normal());
  while (basis.length < Math.min(rank, MOST_STEPS)) {
    basis.push(unit(next));
    const image = solveFactorised(lower, rank, basis[basis.length - 1]);
    images.push(image);
    next = orthogonalised(image, basis);
    if (inner(next, next) <= EXHAUSTED ** 2 * inner(image, image)) break;
  }
  return eigenpairs(gramOf(basis, images), basis.length)
    .map(({ value, vector }) => ({ value: 1 / value / scale, vector }))
    .filter(({ value }, at, all) => at === 0 || value > all[at - 1].value * (1 + 1e-6))
    .slice(0, count)
    .map(({ value, vector }) => ({
      value,
      vector: unit(combined(factor, combined(basis, vector))),
    }));
}
