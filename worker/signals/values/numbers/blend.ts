import { solveSymmetric } from '../../../compute/cholesky.ts';
import { positions, rowsWhere } from '../../../compute/order.ts';
import { quantileIn } from '../../../compute/quantiles.ts';
import { thinned } from '../thinned.ts';
import type { Taught } from './regressors.ts';

const FITTED_ROWS = 4000;
const ROUNDS = 6;
/** A residual of so many times the median counts half. */
const HALF_WEIGHT = 3.5;
/** Draws the models' weights towards equal shares, as firmly as so many rows would. */
const PRIOR_ROWS = 0.2;

/** The weighted sum of several models' outputs that fits the targets best, by a robust regression. */
export function blend(outputs: Float32Array[], { targets, weights }: Taught): Float32Array {
  const rows = thinned(
    rowsWhere(positions(targets.length), (row) => weights[row] > 0.1),
    FITTED_ROWS,
  );
  const [inputs, width] = [
    [...outputs, new Float32Array(targets.length).fill(1)],
    outputs.length + 1,
  ];
  const even = Float64Array.from(inputs, (_, at) => (at < outputs.length ? 1 / outputs.length : 0));
  let factors: Float64Array = even;
  const sumAt = (row: number): number => {
    let sum = 0;
    for (let i = 0; i < width; i++) sum += factors[i] * inputs[i][row];
    return sum;
  };
  for (let round = 0; round < ROUNDS; round++) {
    const errors = Float64Array.from(rows, (row) => Math.abs(targets[row] - sumAt(row)));
    const half = HALF_WEIGHT * quantileIn(errors.toSorted(), 0.5) || 1e-6;
    const prior = PRIOR_ROWS * half * half;
    const [system, side] = [new Float64Array(width * width), even.map((own) => prior * own)];
    for (let i = 0; i < width; i++) system[i * width + i] = prior;
    rows.forEach((row, at) => {
      const weight = weights[row] / (1 + (errors[at] / half) ** 2);
      for (let i = 0; i < width; i++) {
        side[i] += weight * inputs[i][row] * targets[row];
        for (let j = 0; j < width; j++)
          system[i * width + j] += weight * inputs[i][row] * inputs[j][row];
      }
    });
    factors = solveSymmetric(system, width, side);
  }
  return new Float32Array(targets.length).map((_, row) => sumAt(row));
}
