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

/** How hard k-means works. */
export interface Effort {
  seed?: number;
  rounds?: number;
  /** The sample has at least this many rows, where the matrix does. */
  fewestRows?: number;
  /** The name to report progress under, if any. */
  stage?: string;
}

/** K-means centres from Lloyd's rounds on a sample. By default rough: enough to cut space in cells. */
async function cellCentres(
  work: Work,
  matrix: Matrix,
  count: number,
  { seed = 0, rounds = ROUNDS, fewestRows = 0, stage }: Effort = {},
): Promise<Matrix> {
  const random = new Random(seed);
  const sampled = Math.max(fewestRows, TRAINING_ROWS_PER_CELL * count);
  const sample = random.sample(positions(matrix.rows), sampled);
  const centres = takeRows(matrix, random.sample(sample, count));
  for (let round = 0; round < rounds; round++) {
    if (stage) work.job.progress(stage, round / rounds);
    moveCentres(matrix, sample, await nearestCentres(work, matrix, sample, centres, 1), centres);
  }
  return centres;
}

/** `cellCentres`, and the nearest of them to every row. A centre may have no row. */
export async function kMeans(
  work: Work,
  matrix: Matrix,
  count: number,
  effort?: Effort,
): Promise<{ centres: Matrix; ofRow: Int32Array }> {
  const centres = await cellCentres(work, matrix, count, effort);
  return { centres, ofRow: await nearestCentres(work, matrix, positions(matrix.rows), centres, 1) };
}
