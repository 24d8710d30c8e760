import { tensor, type Tensor } from './device.ts';

/** Row-major float32, in shared memory so that every thread reads the one copy. */
export interface Matrix {
  rows: number;
  columns: number;
  data: Float32Array;
}

const FLOATS_PER_LINE = 16;
const PREFETCHED_ROWS = 1024;

export function sharedFloats(length: number): Float32Array {
  return new Float32Array(new SharedArrayBuffer(4 * length));
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * length));
}

export function toShared(values: ArrayLike<number>): Int32Array {
  const shared = sharedIntegers(values.length);
  shared.set(values);
  return shared;
}

export function createMatrix(rows: number, columns: number, values?: ArrayLike<number>): Matrix {
  const data = sharedFloats(rows * columns);
  if (values) data.set(values);
  return { rows, columns, data };
}

export function rowOf({ data, columns }: Matrix, row: number): Float32Array {
  return data.subarray(row * columns, (row + 1) * columns);
}

/** The floats two at a time, which halves a copy. A pair is a NaN only if one of its floats is. */
function paired({ buffer, byteOffset, length }: Float32Array): Float64Array {
  return new Float64Array(buffer, byteOffset, Math.floor(length / 2));
}

/** Quicker than `set`, which takes a view for each row and reads shared memory word by word. */
function copyRows(from: Float64Array, width: number, rows: Int32Array, to: Float64Array): void {
  for (let at = 0, cell = 0; at < rows.length; at++) {
    let source = rows[at] * width;
    const end = cell + width;
    for (; cell + 3 < end; cell += 4, source += 4) {
      to[cell] = from[source];
      to[cell + 1] = from[source + 1];
      to[cell + 2] = from[source + 2];
      to[cell + 3] = from[source + 3];
    }
    while (cell < end) to[cell++] = from[source++];
  }
}

/** A private copy of the given rows, as a device needs. `into` saves an allocation in a loop. */
export function gatherRows(
  matrix: Matrix,
  rows: Int32Array,
  into: Float32Array = new Float32Array(rows.length * matrix.columns),
): Tensor<Float32Array> {
  const { columns, data } = matrix;
  // Touching each cache line first lets the fetches overlap, which halves the time of the copy.
  let touched = 0;
  for (let at = 0; at < Math.min(rows.length, PREFETCHED_ROWS); at++) {
    const end = (rows[at] + 1) * columns;
    for (let cell = end - columns; cell < end; cell += FLOATS_PER_LINE) touched += data[cell];
  }
  into[0] = touched;
  if (columns % 2 === 0 && data.byteOffset % 8 === 0 && into.byteOffset % 8 === 0) {
    copyRows(paired(data), columns / 2, rows, paired(into));
  } else {
    for (let at = 0; at < rows.length; at++) into.set(rowOf(matrix, rows[at]), at * columns);
  }
  return tensor(into.subarray(0, rows.length * columns), rows.length, columns);
}

/** A private copy of the rows from `start` up to `end`. */
export function sliceRows({ data, columns }: Matrix, { start, end }: Span): Tensor<Float32Array> {
  return tensor(data.slice(start * columns, end * columns), end - start, columns);
}

export function takeRows(matrix: Matrix, rows: Int32Array): Matrix {
  const taken = createMatrix(rows.length, matrix.columns);
  gatherRows(matrix, rows, taken.data);
  return taken;
}

/** Some rows of a matrix, in this order. Without `rows`, all of them. */
export interface MatrixView {
  matrix: Matrix;
  rows?: Int32Array;
}

/** Copies the view's rows from `start` up to `end` to the front of `into`. */
export function readBlock(
  { matrix, rows }: MatrixView,
  { start, end }: Span,
  into: Float32Array,
): Tensor<Float32Array> {
  if (rows) return gatherRows(matrix, rows.subarray(start, end), into);
  const { data, columns } = matrix;
  into.set(data.subarray(start * columns, end * columns));
  return tensor(into.subarray(0, (end - start) * columns), end - start, columns);
}

export interface Span {
  start: number;
  /** Exclusive. */
  end: number;
}

/** Cuts 0..length into consecutive spans of at most `size`. */
export function spans(length: number, size: number): Span[] {
  return Array.from({ length: Math.ceil(length / size) }, (_, at) => ({
    start: at * size,
    end: Math.min(length, (at + 1) * size),
  }));
}
