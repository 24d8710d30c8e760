import { InputError } from '../../../protocol/errors.ts';
import { readNpy } from '../npy.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import type { ZipEntry } from '../zip.ts';
import { checkDenseSize, denseColumn } from './dense.ts';

type Arrays = Map<string, ZipEntry>;
type Numbers = Float64Array | Float32Array;

/** Whether these are the arrays that `scipy.sparse.save_npz` writes. */
export function isSparseMatrix(arrays: Arrays): boolean {
  const has = (name: string): boolean => arrays.has(name);
  return ['format', 'shape', 'data'].every(has) && ['indptr', 'row', 'coords', 'offsets'].some(has);
}

/** A CSR, CSC or COO matrix as one vector column, named after the file. */
export async function readSparseMatrix(
  { file, stem }: ByteSource,
  arrays: Arrays,
  options: ReadOptions,
): Promise<Table> {
  const matrix = `scipy.sparse.load_npz(${JSON.stringify(file)})`;
  const damaged = (cause: string): InputError =>
    new InputError(`${file}: the sparse matrix is damaged: ${cause}.`);
  const numbers = async (name: string): Promise<Numbers> => {
    const entry = arrays.get(name);
    const column = entry && (await readNpy(await entry.source(), options)).columns[0];
    if (column?.kind !== 'number') throw damaged(`it has no list of numbers called "${name}"`);
    return column.values;
  };

  const format = await formatOf(arrays);
  const shape = await numbers('shape');
  if (format === undefined || shape.length !== 2) {
    throw new InputError(
      `${file}: only sparse matrices in CSR, CSC or COO form can be read. Convert it in Python: ` +
        `scipy.sparse.save_npz("converted.npz", ${matrix}.tocsr())`,
    );
  }
  const [rowCount, width] = shape;
  if (!shape.every((size) => Number.isInteger(size) && size > 0)) {
    throw damaged(`its shape is (${shape.join(', ')})`);
  }
  checkDenseSize(file, rowCount, width, matrix);

  const data = await numbers('data');
  const minor = await numbers(format === 'coo' ? 'col' : 'indices');
  const major =
    format === 'coo' ? await numbers('row') : expand(await numbers('indptr'), data.length);
  if (major?.length !== data.length || minor.length !== data.length) {
    throw damaged('its positions do not match its values');
  }
  const [rows, columns] = format === 'csc' ? [minor, major] : [major, minor];
  const column = denseColumn(file, stem, rowCount, width);
  for (let index = 0; index < data.length; index++) {
    const [row, place] = [rows[index], columns[index]];
    if (!(row >= 0 && row < rowCount && place >= 0 && place < width)) {
      throw damaged(`position (${row}, ${place}) lies outside its shape (${shape.join(', ')})`);
    }
    // Repeated positions add up, as they do in SciPy.
    column.values[row * width + place] += data[index];
  }
  return { file, rowCount, columns: [column], named: false, warnings: [] };
}

/** The name ends a single-value array, as bytes or as UTF-32. */
async function formatOf(arrays: Arrays): Promise<string | undefined> {
  const source = await arrays.get('format')?.source();
  return source?.head
    .toString('latin1')
    .replaceAll('\0', '')
    .match(/(csr|csc|coo)$/)?.[0];
}

/** Turns where each row starts into the row of each value. Undefined if they do not tally. */
function expand(starts: Numbers, count: number): Uint32Array | undefined {
  if (starts[0] !== 0 || starts.at(-1) !== count) return undefined;
  const rows = new Uint32Array(count);
  for (let row = 0; row + 1 < starts.length; row++) {
    if (!(starts[row] <= starts[row + 1])) return undefined;
    rows.fill(row, starts[row], starts[row + 1]);
  }
  return rows;
}
