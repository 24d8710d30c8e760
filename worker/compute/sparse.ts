import { sharedFloats, sharedIntegers, type Matrix } from './matrix.ts';

/** Compressed rows, in shared memory: row r lies from `starts[r]` up to `starts[r + 1]`. */
export interface SparseMatrix {
  rows: number;
  columns: number;
  starts: Int32Array;
  indices: Int32Array;
  values: Float32Array;
}

export function createSparse(rows: number, columns: number, entries: number): SparseMatrix {
  const starts = sharedIntegers(rows + 1);
  return { rows, columns, starts, indices: sharedIntegers(entries), values: sharedFloats(entries) };
}

export function transposeSparse(matrix: SparseMatrix): SparseMatrix {
  const { rows, columns, starts, indices, values } = matrix;
  const turned = createSparse(columns, rows, starts[rows]);
  for (let at = 0; at < starts[rows]; at++) turned.starts[indices[at] + 1]++;
  for (let column = 0; column < columns; column++) {
    turned.starts[column + 1] += turned.starts[column];
  }
  const next = turned.starts.slice();
  for (let row = 0; row < rows; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const to = next[indices[at]]++;
      turned.indices[to] = row;
      turned.values[to] = values[at];
    }
  }
  return turned;
}

/** Adds row `indices[i]` of `dense` times `values[i]` to `sum`, for i from `start` up to `end`. */
export function addWeightedRows(
  { data, columns }: Matrix,
  { indices, values }: Pick<SparseMatrix, 'indices' | 'values'>,
  start: number,
  end: number,
  sum: Float64Array,
): void {
  let at = start;
  // Four rows at a time, so that the sum is read and written a quarter as often.
  for (; at + 3 < end; at += 4) {
    const row0 = (indices[at] * columns) | 0;
    const row1 = (indices[at + 1] * columns) | 0;
    const row2 = (indices[at + 2] * columns) | 0;
    const row3 = (indices[at + 3] * columns) | 0;
    const weight0 = values[at];
    const weight1 = values[at + 1];
    const weight2 = values[at + 2];
    const weight3 = values[at + 3];
    for (let column = 0; column < columns; column++) {
      sum[column] +=
        weight0 * data[(row0 + column) | 0] +
        weight1 * data[(row1 + column) | 0] +
        (weight2 * data[(row2 + column) | 0] + weight3 * data[(row3 + column) | 0]);
    }
  }
  for (; at < end; at++) {
    const row = indices[at] * columns;
    for (let column = 0; column < columns; column++) sum[column] += values[at] * data[row + column];
  }
}
