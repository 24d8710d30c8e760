import type { Job } from '../../compute/job.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { coverAfter, type Traversal } from './cover.ts';
import { Groups } from './groups.ts';
import { Lookahead } from './lookahead.ts';

const PICKS_PER_REPORT = 16;
const ROWS_PER_LOOK = 1024;

function distanceTo(point: Float32Array, { data, columns }: Matrix, row: number): number {
  let squared = 0;
  for (let at = 0, cell = row * columns; at < columns; at++, cell++) {
    const gap = data[cell] - point[at];
    squared += gap * gap;
  }
  return Math.sqrt(squared);
}

/** The row nearest to the point made of each column's minimum. */
function cornerRow(matrix: Matrix, job: Job): number {
  const { rows, columns, data } = matrix;
  const corner = new Float32Array(columns).fill(Infinity);
  for (let start = 0; start < data.length; start += columns) {
    job.throwIfCancelled();
    for (let at = 0; at < columns; at++) corner[at] = Math.min(corner[at], data[start + at]);
  }
  let [nearest, least] = [0, Infinity];
  for (let row = 0; row < rows; row++) {
    job.throwIfCancelled();
    const distance = distanceTo(corner, matrix, row);
    if (distance < least) [nearest, least] = [row, distance];
  }
  return nearest;
}

interface TraversalConfig {
  matrix: Matrix;
  earlier: Traversal;
  count: number;
  /** It also ends once it has split a group with less than this. */
  leastBurden?: number;
}

/** Carries `earlier` on to `count` picks, or until the cost is 0. */
export async function traverse(
  { matrix, earlier, count, leastBurden = 0 }: TraversalConfig,
  context: TaskContext,
): Promise<Traversal> {
  const [picks, costs] = [Array.from(earlier.picks), Array.from(earlier.costs)];
  const meanDistances = Array.from(earlier.meanDistances);
  const burdens = Array.from(earlier.burdens);
  const moveCounts = Array.from(earlier.moveCounts);
  const movedRows = Array.from(earlier.movedRows);
  const movedDistances = Array.from(earlier.movedDistances);
  const groups = new Groups(coverAfter(earlier, picks.length, matrix.rows));
  const lookahead = new Lookahead(matrix, groups, context);

  const resumed = picks.length;
  const first = groups.survey().heaviest;
  let pick = resumed === 0 ? cornerRow(matrix, context.job) : groups.farthest[first];
  let burden = resumed === 0 ? Infinity : groups.burdens[first];
  while (picks.length < count && burden > 0) {
    if (picks.length % PICKS_PER_REPORT === 0)
      context.job.progress('', (picks.length - resumed) / (count - resumed));

    // Every row that is strictly closer to the pick moves to it, from whichever group.
    const [point, firstMove] = [rowOf(matrix, pick), movedRows.length];
    for (const row of await lookahead.rowsNear(pick)) {
      if (row % ROWS_PER_LOOK === 0) context.job.throwIfCancelled();
      const distance = distanceTo(point, matrix, row);
      if (distance >= groups.distances[row]) continue;
      movedRows.push(row);
      movedDistances.push(distance);
    }
    groups.add(movedRows.slice(firstMove), movedDistances.slice(firstMove));

    const { cost, meanDistance, heaviest } = groups.survey();
    picks.push(pick);
    costs.push(cost);
    meanDistances.push(meanDistance);
    burdens.push(burden);
    moveCounts.push(movedRows.length);
    if (burden < leastBurden) break;

    // The next pick is the farthest row of the group with the largest rows × radius.
    pick = groups.farthest[heaviest];
    burden = groups.burdens[heaviest];
  }
  return {
    picks: new Int32Array(picks),
    costs: new Float64Array(costs),
    meanDistances: new Float64Array(meanDistances),
    burdens: new Float64Array(burdens),
    moveCounts: new Int32Array(moveCounts),
    movedRows: new Int32Array(movedRows),
    movedDistances: new Float64Array(movedDistances),
  };
}

export const traverseTask = defineTask(import.meta.url, 'traverse', traverse);
