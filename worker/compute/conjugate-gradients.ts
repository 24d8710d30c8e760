import { dot } from './cholesky.ts';

const MOST_STEPS = 500;

export function innerProduct(a: Float64Array, b: Float64Array): number {
  return dot(a, 0, b, 0, a.length);
}

/** start + factor × direction, as a new vector. */
export function moved(
  start: Float64Array,
  factor: number,
  direction: ArrayLike<number>,
): Float64Array {
  const end = new Float64Array(start.length);
  for (let at = 0; at < end.length; at++) end[at] = start[at] + factor * direction[at];
  return end;
}

/**
 * Solves A x = side for a symmetric positive definite A that is known only by its products.
 * It stops once the residual is `tolerance` times as long as `side`.
 */
export async function conjugateGradients(
  times: (vector: Float64Array) => Promise<Float64Array>,
  side: Float64Array,
  tolerance: number,
): Promise<Float64Array> {
  let solution: Float64Array = new Float64Array(side.length);
  let [residual, direction, square] = [side, side, innerProduct(side, side)];
  const enough = tolerance ** 2 * square;
  for (let step = 0; step < MOST_STEPS && square > enough; step++) {
    const product = await times(direction);
    const length = square / innerProduct(direction, product);
    // Rounding can leave a nearly flat direction with no curvature at all.
    if (!(length > 0 && length < Infinity)) break;
    solution = moved(solution, length, direction);
    residual = moved(residual, -length, product);
    const before = square;
    square = innerProduct(residual, residual);
    direction = moved(residual, square / before, direction);
  }
  return solution;
}
