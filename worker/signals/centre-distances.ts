import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { inTaskWords } from '../../protocol/methods/task-words.ts';
import { rowOf, takeRows, type Matrix } from '../compute/matrix.ts';
import { groupRows, positions } from '../compute/order.ts';
import { columnMoments } from '../compute/scaling.ts';
import { defineTask } from '../compute/task.ts';
import { taskOf } from '../features/target.ts';
import { kMeans } from './k-means.ts';
import { remember, type Context } from './signal.ts';
import { workingFeatures } from './working-features.ts';

const MOST_CLUSTERS = 100;

export function distanceBetween(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += (first[at] - second[at]) ** 2;
  return Math.sqrt(sum);
}

const measure = defineTask(
  import.meta.url,
  'distances-to-mean',
  ({ matrix, rows }: { matrix: Matrix; rows: Int32Array }) => {
    const { means } = columnMoments(matrix, rows);
    return Float32Array.from(rows, (row) => distanceBetween(rowOf(matrix, row), means));
  },
);

/** From each row to the centre that `ofRow` gives it. */
export const measureToCentres = defineTask(
  import.meta.url,
  'distances-to-centres',
  ({ matrix, centres, ofRow }: { matrix: Matrix; centres: Matrix; ofRow: Int32Array }) =>
    new Float32Array(ofRow.length).map((_, row) =>
      distanceBetween(rowOf(matrix, row), rowOf(centres, ofRow[row])),
    ),
);

/** Stand-ins for classes: about √n / 2 k-means clusters of `rows`. */
async function clustersOf(
  context: Context,
  matrix: Matrix,
  rows: Int32Array,
): Promise<Int32Array[]> {
  if (rows.length === 0) return [];
  const own = rows.length === matrix.rows ? matrix : takeRows(matrix, rows);
  const count = Math.min(MOST_CLUSTERS, Math.ceil(Math.sqrt(rows.length) / 2));
  const { ofRow } = await kMeans(context, own, count);
  return groupRows(positions(rows.length), ofRow, count).map((members) =>
    members.map((at) => rows[at]),
  );
}

/** Each row's distance from the mean of its class or, if it has no label, of its cluster. */
function centreDistances(context: Context): Promise<Float32Array> {
  const { pool, compute, job } = context;
  return remember(context, { name: 'centre-distances 1', uses: ['labels'] }, async () => {
    const matrix = await workingFeatures(context);
    const unlabelled = positions(pool.size).filter((row) => pool.target.labels[row] < 0);
    job.progress('Measuring distances', 0);
    const groups = [...pool.target.members, ...(await clustersOf(context, matrix, unlabelled))];
    const inputs = groups.filter((rows) => rows.length > 0).map((rows) => ({ matrix, rows }));
    const measured = await compute.map(measure, inputs, job, 'Measuring distances');
    const distances = new Float32Array(pool.size);
    inputs.forEach(({ rows }, group) =>
      rows.forEach((row, at) => (distances[row] = measured[group][at])),
    );
    return distances;
  });
}

export async function centreDistanceScore(context: Context): Promise<ScoreColumn> {
  const help =
    "From the mean of the row's class or, without a label, of its cluster. Far is atypical.";
  return {
    name: 'Distance from centre',
    help: inTaskWords(taskOf(context.pool.target), help),
    values: await centreDistances(context),
  };
}
