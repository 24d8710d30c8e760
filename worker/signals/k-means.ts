import type { Work } from '../compute/compute.ts';
import { gatherRows, spans, takeRows, toShared, type Matrix } from '../compute/matrix.ts';
import { NearestLists, targetsOf } from '../compute/nearest.ts';
import { groupRows, joinRows, positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';

const BLOCK_ROWS = 512;
const TASK_ROWS = 4096;
const ROUNDS = 5;
const TRAINING_ROWS_PER_CELL = 40;

interface CentreSearch {
  matrix: Matrix;
  rows: Int32Array;
  centres: Matrix;
  count: number;
}

/** `nearestCentres` for use inside a task. */
export async function nearestCentresOn(
  { device, job }: TaskContext,
  { matrix, rows, centres, count }: CentreSearch,
): Promise<Int32Array> {
  const targets = targetsOf(centres, positions(centres.rows));
  const [lists, slots] = [new NearestLists(rows.length, count), positions(rows.length)];
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    job.throwIfCancelled();
    const queries = gatherRows(matrix, rows.subarray(start, end));
    await lists.offer(device, slots.subarray(start, end), queries, targets);
  }
  return lists.ids;
}

const findNearestCentres = defineTask(
  import.meta.url,
  'nearest-centres',
  (search: CentreSearch, context) => nearestCentresOn(context, search),
);

/** Moves each centre to the mean of its rows; `nearest` is in step with `rows`. One with none stays. */
export function moveCentres(
  { columns, data }: Matrix,
  rows: Int32Array,
  nearest: Int32Array,
  centres: Matrix,
): void {
  const mean = new Float64Array(columns);
  groupRows(positions(rows.length), nearest, centres.rows).forEach((members, cell) => {
    if (members.length === 0) return;
    mean.fill(0);
    for (const member of members) {
      const start = rows[member] * columns;
      for (let at = 0; at < columns; at++) mean[at] += data[start + at] / members.length;
    }
    centres.data.set(mean, cell * columns);
  });
}

/** For each of `rows`, its `count` nearest centres, nearest first. */
export async function nearestCentres(
  { compute, job }: Work,
  matrix: Matrix,
  rows: Int32Array,
  centres: Matrix,
  count: number,
): Promise<Int32Array> {
  const inputs = spans(rows.length, TASK_ROWS).map(({ start, end }) => ({
    matrix,
    rows: rows.slice(start, end),
    centres,
    count,
  }));
  return toShared(joinRows(await compute.map(findNearestCentres, inputs, job)));
}

/** Rough k-means centres, from a few of Lloyd's rounds on a sample: enough to cut space in cells. */
export async function cellCentres(work: Work, matrix: Matrix, count: number): Promise<Matrix> {
  const random = new Random(0);
  const sample = random.sample(positions(matrix.rows), TRAINING_ROWS_PER_CELL * count);
  const centres = takeRows(matrix, random.sample(sample, count));
  for (let round = 0; round < ROUNDS; round++) {
    moveCentres(matrix, sample, await nearestCentres(work, matrix, sample, centres, 1), centres);
  }
  return centres;
}
