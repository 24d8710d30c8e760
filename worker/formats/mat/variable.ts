import { InputError } from '../../../protocol/errors.ts';
import { checkDenseSize, denseColumn } from '../arrays/dense.ts';
import type { Content, Member } from '../arrays/members.ts';

/** A variable, or a field of a struct, in MATLAB's own shape. */
export type Variable = Member & {
  /** For a sparse matrix, whose `read` gives it with the first axis as rows. */
  sparse?: Sparse;
};

/** Compressed columns: those from `starts[c]` to `starts[c + 1]` of `rows` and `values` lie in c. */
export interface Sparse {
  rowCount: number;
  starts: ArrayLike<number>;
  rows: ArrayLike<number>;
  values: ArrayLike<number>;
}

export const COMPLEX: Content = { unusable: 'it holds complex numbers. Save their abs() instead.' };
export const OBJECT: Content = {
  unusable:
    'it is a table, string, categorical or other object, which only MATLAB can read. Save it with writetable, or as double or cellstr.',
};
export const MIXED: Content = {
  unusable: 'it is an array of structs, or of cells that are not all text. Save it as one matrix.',
};

/** A matrix of characters has a string in each row, padded with spaces. */
export function charRows(codes: ArrayLike<number>, rowCount: number): (string | null)[] {
  const rows = new Array<string>(codes.length > 0 ? rowCount : 0).fill('');
  for (let at = 0; at < codes.length; at++)
    rows[at % rowCount] += String.fromCodePoint(Math.min(codes[at], 0x10ffff));
  return rows.map((text) => text.trimEnd() || null);
}

export function sparseContent(sparse: Sparse, transposed = false): Content {
  const { rowCount, starts, rows, values } = sparse;
  const columnCount = starts.length - 1;
  const [height, width] = transposed ? [columnCount, rowCount] : [rowCount, columnCount];
  if (height < 1 || width < 1) return { unusable: 'the matrix is empty.' };
  return {
    async read(name, place) {
      checkDenseSize(place, height, width, 'scipy.io.loadmat(path)[name]');
      const dense = denseColumn(place, name, height, width);
      for (let column = 0; column < columnCount; column++) {
        for (let at = starts[column]; at < starts[column + 1]; at++) {
          const row = rows[at];
          if (!(row >= 0 && row < rowCount && at < values.length))
            throw new InputError(`${place}: the sparse matrix is damaged.`);
          dense.values[transposed ? column * width + row : row * width + column] = values[at];
        }
      }
      return width > 1 ? dense : { kind: 'number', name, values: Float32Array.from(dense.values) };
    },
  };
}
