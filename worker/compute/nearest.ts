import { floats, tensor, type Device, type Program, type Tensor } from './device.ts';
import { keepLargest } from './keep-largest.ts';
import { gatherRows, type Matrix, type MatrixView } from './matrix.ts';

/** q·t - |t|²/2, which for one query q is largest at its nearest target t. */
const closeness: Program<'closeness'> = {
  key: 'closeness',
  build: (graph) => ({
    closeness: graph.input('queries').timesTransposed(graph.input('targets'), graph.input('bias')),
  }),
};

export function squaredLengths({ data, shape }: Tensor<Float32Array>): Float32Array {
  const [rows, columns] = shape;
  const lengths = new Float32Array(rows);
  for (let row = 0, at = 0; row < rows; row++) {
    let sum = 0;
    for (const end = at + columns; at < end; at++) sum += data[at] * data[at];
    lengths[row] = sum;
  }
  return lengths;
}

/** Rows to search among. */
export interface Targets {
  rows: Tensor<Float32Array>;
  /** What each row is called in the results. */
  ids: Int32Array;
  bias: Tensor;
}

/** `into` saves an allocation in a loop. */
export function targetsOf(matrix: Matrix, ids: Int32Array, into?: Float32Array): Targets {
  const rows = gatherRows(matrix, ids, into);
  const halves = squaredLengths(rows).map((length) => -length / 2);
  return { rows, ids, bias: tensor(halves, ids.length) };
}

/** For each of a number of queries, the nearest targets offered so far, nearest first. */
export class NearestLists {
  readonly size: number;
  /** -1 where fewer than `size` targets have been offered. */
  readonly ids: Int32Array;
  /** The squared distance is |query|² - 2 × closeness. */
  readonly closeness: Float32Array;

  constructor(queries: number, size: number) {
    this.size = size;
    this.ids = new Int32Array(queries * size).fill(-1);
    this.closeness = new Float32Array(queries * size).fill(-Infinity);
  }

  /** Offers every target to the lists `slots`, whose vectors are the rows of `queries`. */
  async offer(device: Device, slots: Int32Array, queries: Tensor, targets: Targets): Promise<void> {
    const inputs = { queries, targets: targets.rows, bias: targets.bias };
    keepLargest(this, slots, floats((await device.run(closeness, inputs)).closeness), targets.ids);
  }
}

/** The squared distance to the row at `start`, or else some number that is at least `limit`. */
function squaredUpTo(
  limit: number,
  query: Float32Array,
  data: Float32Array,
  start: number,
): number {
  let squared = 0;
  let at = 0;
  for (; at + 4 <= query.length && squared < limit; at += 4) {
    const a = data[start + at] - query[at];
    const b = data[start + at + 1] - query[at + 1];
    const c = data[start + at + 2] - query[at + 2];
    const d = data[start + at + 3] - query[at + 3];
    squared += a * a + b * b + (c * c + d * d);
  }
  for (; at < query.length && squared < limit; at++) squared += (data[start + at] - query[at]) ** 2;
  return squared;
}

/** The `count` other rows nearest to one row, nearest first, by an exact scan. */
export function nearestTo(
  { matrix: { rows: all, columns, data }, rows }: MatrixView,
  own: number,
  count: number,
): { row: number; distance: number }[] {
  const start = (rows?.[own] ?? own) * columns;
  const query = data.slice(start, start + columns);
  const nearest: { row: number; distance: number }[] = [];
  let limit = Infinity;
  for (let row = 0; row < (rows?.length ?? all); row++) {
    const squared = squaredUpTo(limit, query, data, (rows ? rows[row] : row) * columns);
    if (squared >= limit || row === own) continue;
    nearest.push({ row, distance: Math.sqrt(squared) });
    nearest.sort((a, b) => a.distance - b.distance).splice(count);
    if (nearest.length === count) limit = nearest[count - 1].distance ** 2;
  }
  return nearest;
}
