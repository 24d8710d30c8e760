import { gatherRows, spans, toShared, type Matrix } from '../compute/matrix.ts';
import { NearestLists, squaredLengths, targetsOf } from '../compute/nearest.ts';
import { groupRows, joinRows, positions } from '../compute/order.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import { featuresFor, type Metric } from './directions.ts';
import { cellCentres, nearestCentres } from './k-means.ts';
import { remember, type Context } from './signal.ts';

/** Each row's nearest other rows by Euclidean distance, nearest first, `size` to a row. */
export interface Neighbours {
  size: number;
  /** -1 where too few were found. */
  rows: Int32Array;
  distances: Float32Array;
}

const MOST_ROWS_SEARCHED_EXACTLY = 10_000;
const CELLS_SEARCHED = 10;
const TASK_ROWS = 4096;
const BLOCK_ROWS = 256;
const TARGET_ROWS = 1024;

/** An inverted file: each row lies in one cell, and looks for neighbours in a few. */
interface Cells {
  members: Int32Array[];
  searched: number;
  /** `searched` cells for each row, its own first. */
  ofRow: Int32Array;
}

async function divide(context: Context, matrix: Matrix): Promise<Cells> {
  const all = positions(matrix.rows);
  if (matrix.rows <= MOST_ROWS_SEARCHED_EXACTLY) {
    return { members: [toShared(all)], searched: 1, ofRow: toShared(new Int32Array(all.length)) };
  }
  const centres = await cellCentres(context, matrix, Math.round(Math.sqrt(matrix.rows)));
  const ofRow = await nearestCentres(context, matrix, all, centres, CELLS_SEARCHED);
  const ownCell = all.map((row) => ofRow[row * CELLS_SEARCHED]);
  const members = groupRows(all, ownCell, centres.rows).map(toShared);
  return { members, searched: CELLS_SEARCHED, ofRow };
}

async function searchCells(
  { matrix, cells, rows, size }: { matrix: Matrix; cells: Cells; rows: Int32Array; size: number },
  { device, job }: TaskContext,
): Promise<Neighbours> {
  const visitors = cells.members.map((): number[] => []);
  rows.forEach((row, slot) => {
    for (let at = 0; at < cells.searched; at++)
      visitors[cells.ofRow[row * cells.searched + at]].push(slot);
  });

  // One more than asked for, since each row finds itself.
  const lists = new NearestLists(rows.length, size + 1);
  const buffer = new Float32Array(BLOCK_ROWS * matrix.columns);
  // Much-visited cells are the near ones, and good early finds spare most later insertions.
  for (const cell of [...visitors.keys()].sort((a, b) => visitors[b].length - visitors[a].length)) {
    const slots = Int32Array.from(visitors[cell]);
    if (slots.length === 0) break;
    for (const part of spans(cells.members[cell].length, TARGET_ROWS)) {
      job.throwIfCancelled();
      const targets = targetsOf(matrix, cells.members[cell].subarray(part.start, part.end));
      for (const { start, end } of spans(slots.length, BLOCK_ROWS)) {
        const block = slots.subarray(start, end);
        const queries = gatherRows(
          matrix,
          block.map((slot) => rows[slot]),
          buffer,
        );
        await lists.offer(device, block, queries, targets);
      }
    }
  }
  return withoutSelves(lists, rows, squaredLengths(gatherRows(matrix, rows)));
}

function withoutSelves(lists: NearestLists, rows: Int32Array, lengths: Float32Array): Neighbours {
  const size = lists.size - 1;
  const found = {
    size,
    rows: new Int32Array(rows.length * size),
    distances: new Float32Array(rows.length * size),
  };
  rows.forEach((row, slot) => {
    for (let from = slot * lists.size, to = slot * size; to < (slot + 1) * size; from++) {
      if (lists.ids[from] === row) continue;
      found.rows[to] = lists.ids[from];
      found.distances[to++] = Math.sqrt(Math.max(0, lengths[slot] - 2 * lists.closeness[from]));
    }
  });
  return found;
}

const search = defineTask(import.meta.url, 'search-cells', searchCells);

/**
 * Exact for small pools, approximate for large ones. `wanted` is cut to the rows there are.
 * By cosine, the distances are those between rows of length 1.
 */
export function neighbours(
  context: Context,
  wanted: number,
  metric: Metric = 'euclidean',
): Promise<Neighbours> {
  const size = Math.min(wanted, context.pool.size - 1);
  const parameters = [size, metric];
  return remember(context, { name: 'neighbours 1', uses: [], parameters }, async () => {
    const matrix = await featuresFor(context, metric);
    context.job.progress('Finding neighbours', 0);
    const cells = await divide(context, matrix);
    // Rows of one cell search much the same cells, so they go to one task.
    const byCell = joinRows(cells.members);
    const taskRows = cells.searched === 1 ? TASK_ROWS / 4 : TASK_ROWS;
    const inputs = spans(byCell.length, taskRows).map(({ start, end }) => ({
      matrix,
      cells,
      rows: byCell.slice(start, end),
      size,
    }));
    const parts = await context.compute.map(search, inputs, context.job, 'Finding neighbours');

    const rows = new Int32Array(matrix.rows * size);
    const distances = new Float32Array(matrix.rows * size);
    parts.forEach((part, task) => {
      inputs[task].rows.forEach((row, slot) => {
        rows.set(part.rows.subarray(slot * size, (slot + 1) * size), row * size);
        distances.set(part.distances.subarray(slot * size, (slot + 1) * size), row * size);
      });
    });
    return { size, rows, distances };
  });
}
