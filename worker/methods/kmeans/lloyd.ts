import { rowOf, takeRows, type Matrix } from '../../compute/matrix.ts';
import { groupRows, positions } from '../../compute/order.ts';
import { centredRows } from '../../compute/point-cloud.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { distanceBetween } from '../../signals/centre-distances.ts';
import { moveCentres, nearestCentresOn } from '../../signals/k-means.ts';

const MOST_ROUNDS = 20;
/** Lloyd's rounds stop once no more than this share of the rows changes cluster. */
const SETTLED_SHARE = 0.01;

export interface Clustering {
  matrix: Matrix;
  rows: Int32Array;
  /** Where the centres start: distinct positions in `rows`, at least one. */
  starts: Int32Array;
}

export interface Clusters {
  /** A distinct row for each centre. */
  kept: Int32Array;
  /** How many rows each centre has. */
  sizes: Int32Array;
  /** For each of the rows, the kept row of its cluster. */
  owners: Int32Array;
}

/** Lloyd's k-means, and then the member of each cluster that lies nearest its centre. */
async function cluster(
  { matrix: whole, rows, starts }: Clustering,
  context: TaskContext,
): Promise<Clusters> {
  const [matrix, points] = [centredRows(whole, rows), positions(rows.length)];
  const centres = takeRows(matrix, starts);
  let nearest: Int32Array = new Int32Array(rows.length).fill(-1);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    context.job.progress('', round / MOST_ROUNDS);
    const before = nearest;
    nearest = await nearestCentresOn(context, { matrix, rows: points, centres, count: 1 });
    moveCentres(matrix, points, nearest, centres);
    const moved = nearest.reduce((count, centre, at) => count + Number(centre !== before[at]), 0);
    if (moved <= SETTLED_SHARE * rows.length) break;
  }

  const clusters = groupRows(points, nearest, starts.length);
  const distances = Float64Array.from(points, (point) =>
    distanceBetween(rowOf(matrix, point), rowOf(centres, nearest[point])),
  );
  const middles = clusters.map((members) =>
    members.length > 0 ? members.reduce((a, b) => (distances[b] < distances[a] ? b : a)) : -1,
  );
  const kept = new Set(middles.filter((point) => point >= 0));
  // Identical rows leave clusters empty. Unused starting rows make up the number.
  for (const start of starts) if (kept.size < starts.length) kept.add(start);
  return {
    kept: Int32Array.from(kept, (point) => rows[point]),
    sizes: Int32Array.from(clusters, (members) => members.length),
    owners: Int32Array.from(nearest, (centre) => rows[middles[centre]]),
  };
}

export const clusterTask = defineTask(import.meta.url, 'cluster', cluster);
