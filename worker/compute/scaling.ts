import type { Matrix } from './matrix.ts';

export interface ColumnMoments {
  means: Float64Array;
  /** Population standard deviations; exactly 0 for a constant column. */
  deviations: Float64Array;
}

/** Over all rows, or only the ones given. */
export function columnMoments(
  { rows: all, columns, data }: Matrix,
  only?: Int32Array,
): ColumnMoments {
  const rows = only?.length ?? all;
  const first = (only?.[0] ?? 0) * columns;
  // Sums are taken about the first row, so that a large offset does not swamp the spread.
  const origin = new Float64Array(data.subarray(first, first + columns));
  const sums = new Float64Array(columns);
  const squares = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    const start = (only ? only[row] : row) * columns;
    for (let column = 0; column < columns; column++) {
      const offset = data[start + column] - origin[column];
      sums[column] += offset;
      squares[column] += offset * offset;
    }
  }
  return {
    means: sums.map((sum, column) => origin[column] + sum / rows),
    deviations: squares.map((square, column) =>
      Math.sqrt(Math.max(0, square / rows - (sums[column] / rows) ** 2)),
    ),
  };
}

/**
 * Centres the matrix in place and scales it so that the mean column variance is `variance`: each
 * column by its own deviation, or all by one factor. Constant columns become 0.
 */
export function standardise(
  { columns, data }: Matrix,
  { means, deviations }: ColumnMoments,
  scaling: 'columns' | 'shared',
  variance = 1,
): void {
  const shared = Math.sqrt(deviations.reduce((sum, each) => sum + each * each, 0) / columns);
  const factors = deviations.map((own) =>
    own > 0 ? Math.sqrt(variance) / (scaling === 'shared' ? shared : own) : 0,
  );
  for (let start = 0; start < data.length; start += columns) {
    for (let column = 0; column < columns; column++) {
      data[start + column] = (data[start + column] - means[column]) * factors[column];
    }
  }
}
