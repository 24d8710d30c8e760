import type { Work } from '../compute/compute.ts';
import { rowOf, spans, takeRows, type Matrix } from '../compute/matrix.ts';
import { joinRows, positions, rowsWhere } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { regionsOf } from '../compute/regions.ts';
import { defineTask } from '../compute/task.ts';
import { distanceBetween } from './centre-distances.ts';
import { nearestCentresOn } from './k-means.ts';

const TASK_ROWS = 2048;
/** With more targets than this, and as many pairs, rows are compared only inside regions. */
const MOST_EXACT = { targets: 2048, pairs: 2 ** 28 };
const REGION_ROWS = 8192;
const SHARED_TARGETS = 512;

/** Each array is in step with the rows that were asked about. */
export interface NearestTargets {
  rows: Int32Array;
  distances: Float32Array;
}

interface Search {
  matrix: Matrix;
  rows: Int32Array;
  targets: Int32Array;
}

const search = defineTask(
  import.meta.url,
  'nearest-among',
  async ({ matrix, rows, targets }: Search, context): Promise<NearestTargets> => {
    const centres = takeRows(matrix, targets);
    const nearest = await nearestCentresOn(context, { matrix, rows, centres, count: 1 });
    const distances = new Float32Array(rows.length).map((_, at) =>
      distanceBetween(rowOf(matrix, rows[at]), rowOf(centres, nearest[at])),
    );
    return { rows: Int32Array.from(nearest, (at) => targets[at]), distances };
  },
);

/** Each region's rows and targets. A sample of all targets serves the rows that have none near. */
const divide = defineTask(
  import.meta.url,
  'divide-search',
  ({ matrix, rows, targets }: Search, { job }) => {
    const [isRow, isTarget] = [new Uint8Array(matrix.rows), new Uint8Array(matrix.rows)];
    for (const row of rows) isRow[row] = 1;
    for (const row of targets) isTarget[row] = 1;
    const all = rowsWhere(positions(matrix.rows), (row) => isRow[row] + isTarget[row] > 0);
    const sample = new Random(0).sample(targets, SHARED_TARGETS);
    return regionsOf(matrix, all, REGION_ROWS, job).map((region) => {
      const own = rowsWhere(region, (row) => isTarget[row] === 1);
      const asked = rowsWhere(region, (row) => isRow[row] === 1);
      return { rows: asked, targets: joinRows([own, sample]) };
    });
  },
);

/** For each of the distinct `rows`, the nearest of `targets`, of which there is at least one. */
export async function nearestAmong(
  { compute, job }: Work,
  matrix: Matrix,
  rows: Int32Array,
  targets: Int32Array,
): Promise<NearestTargets> {
  const isExact =
    targets.length <= MOST_EXACT.targets || rows.length * targets.length <= MOST_EXACT.pairs;
  const parts = isExact
    ? [{ rows, targets }]
    : await compute.run(divide, { matrix, rows, targets }, job);
  const inputs = parts.flatMap((part) =>
    spans(part.rows.length, TASK_ROWS).map(({ start, end }) => ({
      matrix,
      rows: part.rows.slice(start, end),
      targets: part.targets,
    })),
  );
  const found = await compute.map(search, inputs, job);
  const [nearest, distances] = [joinRows(found.map((each) => each.rows)), [] as number[]];
  for (const each of found) for (const distance of each.distances) distances.push(distance);
  if (isExact) return { rows: nearest, distances: new Float32Array(distances) };

  const placeOf = new Int32Array(matrix.rows);
  joinRows(parts.map((part) => part.rows)).forEach((row, at) => (placeOf[row] = at));
  return {
    rows: Int32Array.from(rows, (row) => nearest[placeOf[row]]),
    distances: Float32Array.from(rows, (row) => distances[placeOf[row]]),
  };
}
