/** The cover by other rows than the traversal's own picks, as pins and limits leave them. */
import type { Work } from '../../compute/compute.ts';
import type { Matrix } from '../../compute/matrix.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { nearestAmong } from '../../signals/nearest-among.ts';
import type { Cover } from './cover.ts';

/**
 * `before` is the cover by the first of `picks`. Only the rows whose pick has gone are searched
 * for among all of `kept`, and the others among the newcomers.
 */
export async function coverBy(
  work: Work,
  matrix: Matrix,
  kept: Int32Array,
  picks: Int32Array,
  before: Cover,
): Promise<Cover> {
  const [all, placeOf] = [positions(matrix.rows), new Int32Array(matrix.rows).fill(-1)];
  kept.forEach((row, at) => (placeOf[row] = at));
  const owners = before.owners.map((pick) => placeOf[picks[pick]]);
  const distances = before.distances.map((distance, row) =>
    owners[row] < 0 ? Infinity : distance,
  );
  const offer = async (rows: Int32Array, targets: Int32Array): Promise<void> => {
    if (targets.length === 0) return;
    const nearest = await nearestAmong(work, matrix, rows, targets);
    rows.forEach((row, at) => {
      if (nearest.distances[at] >= distances[row]) return;
      [owners[row], distances[row]] = [placeOf[nearest.rows[at]], nearest.distances[at]];
    });
  };
  const [orphans, others] = [true, false].map((isOrphan) =>
    rowsWhere(all, (row) => owners[row] < 0 === isOrphan),
  );
  const newcomers = rowsWhere(kept, (row) => picks[before.owners[row]] !== row);
  await Promise.all([offer(orphans, kept), offer(others, newcomers)]);
  // A kept row stands for itself even beside a copy, so that no weight is 0.
  kept.forEach((row, at) => ([owners[row], distances[row]] = [at, 0]));

  const [weights, radii] = [new Int32Array(kept.length), new Float64Array(kept.length)];
  owners.forEach((owner, row) => {
    weights[owner]++;
    radii[owner] = Math.max(radii[owner], distances[row]);
  });
  return { owners, distances, weights, radii };
}

/** ProTraS's cost, and the mean distance from a row to its representative. */
export function costsOf({ distances, weights, radii }: Cover): number[] {
  const burden = radii.reduce((sum, radius, at) => sum + radius * weights[at], 0);
  const distance = distances.reduce((sum, each) => sum + each, 0);
  return [burden / distances.length, distance / distances.length];
}
