import { dot } from './cholesky.ts';

const MOST_SWEEPS = 30;
/** Rows count as orthogonal below this cosine, which float32 results cannot tell from zero. */
const TOLERANCE = 1e-7;
/** Eigenvalues below this share of the trace are rounding. */
const NEGLIGIBLE = 1e-12;

export interface Eigenpair {
  value: number;
  /** Of length 1. */
  vector: Float64Array;
}

function rotate(first: Float64Array, second: Float64Array, tangent: number): void {
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  const sine = cosine * tangent;
  for (let at = 0; at < first.length; at++) {
    const held = first[at];
    first[at] = cosine * held - sine * second[at];
    second[at] = sine * held + cosine * second[at];
  }
}

/** Rows whose outer products sum to `matrix`, one for each direction it has: pivoted Cholesky. */
export function factorRows(matrix: Float64Array, size: number): Float64Array[] {
  const left = Float64Array.from({ length: size }, (_, at) => matrix[at * size + at]);
  const floor = NEGLIGIBLE * left.reduce((sum, value) => sum + value, 0);
  const rows: Float64Array[] = [];
  while (rows.length < size) {
    const pivot = left.indexOf(Math.max(...left));
    if (!(left[pivot] > floor)) break;
    const row = matrix.slice(pivot * size, (pivot + 1) * size);
    for (const earlier of rows) {
      for (let at = 0; at < size; at++) row[at] -= earlier[pivot] * earlier[at];
    }
    const root = Math.sqrt(left[pivot]);
    for (let at = 0; at < size; at++) left[at] -= (row[at] /= root) ** 2;
    rows.push(row);
  }
  return rows;
}

/**
 * The eigenpairs of a symmetric positive semi-definite matrix, largest first, without the zero
 * ones. One-sided Jacobi: a factor's rows are rotated in pairs until all are orthogonal.
 */
export function eigenpairs(matrix: Float64Array, size: number): Eigenpair[] {
  const rows = factorRows(matrix, size);
  const squares = rows.map((row) => dot(row, 0, row, 0, size));
  for (let sweep = 0, settled = false; sweep < MOST_SWEEPS && !settled; sweep++) {
    settled = true;
    for (let i = 0; i < rows.length; i++) {
      for (let j = i + 1; j < rows.length; j++) {
        const overlap = dot(rows[i], 0, rows[j], 0, size);
        if (overlap * overlap <= TOLERANCE * TOLERANCE * squares[i] * squares[j]) continue;
        settled = false;
        const gap = (squares[j] - squares[i]) / (2 * overlap);
        const tangent = (gap > 0 ? 1 : -1) / (Math.abs(gap) + Math.sqrt(1 + gap * gap));
        rotate(rows[i], rows[j], tangent);
        squares[i] -= tangent * overlap;
        squares[j] += tangent * overlap;
      }
    }
  }
  return rows
    .map((row) => {
      const value = dot(row, 0, row, 0, size);
      return { value, vector: row.map((cell) => cell / Math.sqrt(value)) };
    })
    .sort((a, b) => b.value - a.value);
}
