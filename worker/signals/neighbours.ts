import type { Work } from '../compute/compute.ts';
import { tensor } from '../compute/device.ts';
import { gatherRows, sharedFloats, sharedIntegers, spans, takeRows } from '../compute/matrix.ts';
import type { Matrix, Span } from '../compute/matrix.ts';
import { NearestLists, squaredLengths, targetsOf } from '../compute/nearest.ts';
import { joinRows, positions, rowsWhere } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask, type TaskContext } from '../compute/task.ts';
import { cellsOf, cellsToSearch, oneCell, type Cells } from './cells.ts';
import { crowdsOf } from './crowds.ts';
import { featuresFor, type Metric } from './directions.ts';
import { remember, type Context } from './signal.ts';

/** Each row's nearest other rows by Euclidean distance, nearest first, `size` to a row. */
export interface Neighbours {
  size: number;
  /** -1 where too few were found. */
  rows: Int32Array;
  distances: Float32Array;
}

const MOST_ROWS_SEARCHED_EXACTLY = 10_000;
/** Longer tasks fetch each cell fewer times, but there must be enough to share out. */
const TASK_ROWS = { fewest: 1024, most: 16_384 };
const TASKS = 16;
const BLOCK_ROWS = 256;
const TARGET_ROWS = 1024;
/** Fewer copies of a row than this are searched like any other rows. */
const FEWEST_IN_CROWD = 64;

interface Search {
  matrix: Matrix;
  cells: Cells;
  /** Of the cells' members. Rows of one cell search much the same cells. */
  span: Span;
  into: Neighbours;
}

/** Each cell that the rows search, and which of them do, as places in `rows`. */
function visitsOf({ ofRow, searched }: Cells, rows: Int32Array): [number, Int32Array][] {
  const visitors: number[][] = [];
  for (let slot = 0; slot < rows.length; slot++) {
    for (let at = rows[slot] * searched; at < (rows[slot] + 1) * searched; at++)
      (visitors[ofRow[at]] ??= []).push(slot);
  }
  const visits: [number, Int32Array][] = [];
  visitors.forEach((slots, cell) => visits.push([cell, new Int32Array(slots)]));
  // Much-visited cells are the near ones, and good early finds spare most later insertions.
  return visits.sort(([, a], [, b]) => b.length - a.length);
}

async function searchCells(
  { matrix, cells, span, into }: Search,
  { device, job }: TaskContext,
): Promise<void> {
  const { columns } = matrix;
  const rows = cells.members.subarray(span.start, span.end);
  // A block of queries is put together behind the rows, since copying within an array is quickest.
  const buffer = new Float32Array((rows.length + BLOCK_ROWS) * columns);
  const own = gatherRows(matrix, rows, buffer);
  const queriesOf = (slots: Int32Array): Float32Array => {
    for (let at = 0; at < slots.length; at++)
      buffer.copyWithin(
        (rows.length + at) * columns,
        slots[at] * columns,
        (slots[at] + 1) * columns,
      );
    return buffer.subarray(own.data.length, own.data.length + slots.length * columns);
  };

  const targetBuffer = new Float32Array(TARGET_ROWS * columns);
  // One more than asked for, since each row finds itself.
  const lists = new NearestLists(rows.length, into.size + 1);
  for (const [cell, slots] of visitsOf(cells, rows)) {
    const members = cells.members.subarray(cells.starts[cell], cells.starts[cell + 1]);
    for (const part of spans(members.length, TARGET_ROWS)) {
      job.throwIfCancelled();
      const targets = targetsOf(matrix, members.subarray(part.start, part.end), targetBuffer);
      for (const { start, end } of spans(slots.length, BLOCK_ROWS)) {
        const block = slots.subarray(start, end);
        await lists.offer(device, block, tensor(queriesOf(block), block.length, columns), targets);
      }
    }
  }
  writeWithoutSelves(lists, rows, squaredLengths(own), into);
}

function writeWithoutSelves(
  { size, ids, closeness }: NearestLists,
  rows: Int32Array,
  lengths: Float32Array,
  into: Neighbours,
): void {
  for (let slot = 0; slot < rows.length; slot++) {
    const row = rows[slot];
    for (let from = slot * size, to = row * into.size; to < (row + 1) * into.size; from++) {
      if (ids[from] === row) continue;
      into.rows[to] = ids[from];
      into.distances[to++] = Math.sqrt(Math.max(0, lengths[slot] - 2 * closeness[from]));
    }
  }
}

const search = defineTask(import.meta.url, 'search-cells', searchCells);

function emptyNeighbours(rows: number, size: number): Neighbours {
  return { size, rows: sharedIntegers(rows * size), distances: sharedFloats(rows * size) };
}

async function searchRows(work: Work, matrix: Matrix, size: number): Promise<Neighbours> {
  const cells =
    matrix.rows <= MOST_ROWS_SEARCHED_EXACTLY
      ? oneCell(matrix.rows)
      : await cellsOf(work, matrix, cellsToSearch(matrix.rows, size));
  const into = emptyNeighbours(matrix.rows, size);
  const even = Math.ceil(matrix.rows / TASKS);
  const taskRows = Math.min(TASK_ROWS.most, Math.max(TASK_ROWS.fewest, even));
  const inputs = spans(matrix.rows, taskRows).map((span) => ({ matrix, cells, span, into }));
  await work.compute.map(search, inputs, work.job, 'Finding neighbours');
  return into;
}

/**
 * Only enough of each crowd is searched to fill a list. Its rows then list one another, and outside
 * rows list different ones of them, so that no row is everyone's neighbour.
 */
async function searchAroundCrowds(
  work: Work,
  matrix: Matrix,
  size: number,
  crowds: Int32Array[],
): Promise<Neighbours> {
  const [crowdOf, placeOf] = [new Int32Array(matrix.rows).fill(-1), new Int32Array(matrix.rows)];
  const all = emptyNeighbours(matrix.rows, size);
  crowds.forEach((members, crowd) => {
    // A step of 1 connects the crowd, and random ones keep it from being laid out as a ring.
    const far = new Random(0).sample(positions(members.length).subarray(2), size - 1);
    const steps = joinRows([Int32Array.of(1), far]);
    members.forEach((row, at) => {
      [crowdOf[row], placeOf[row]] = [crowd, at];
      for (let rank = 0; rank < size; rank++)
        all.rows[row * size + rank] = members[(at + steps[rank]) % members.length];
    });
  });

  const searched = rowsWhere(positions(matrix.rows), (row) => placeOf[row] <= size);
  const found = await searchRows(work, takeRows(matrix, searched), size);
  searched.forEach((row, at) => {
    if (crowdOf[row] >= 0) return;
    for (let rank = 0; rank < size; rank++) {
      const other = searched[found.rows[at * size + rank]] ?? -1;
      const members = other >= 0 && crowdOf[other] >= 0 && crowds[crowdOf[other]];
      all.rows[row * size + rank] = members
        ? members[(placeOf[other] + at) % members.length]
        : other;
      all.distances[row * size + rank] = found.distances[at * size + rank];
    }
  });
  return all;
}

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
  return remember(context, { name: 'neighbours 3', uses: [], parameters }, async () => {
    const matrix = await featuresFor(context, metric);
    context.job.progress('Finding neighbours', 0);
    const crowds = await crowdsOf(context, matrix, Math.max(FEWEST_IN_CROWD, size + 2));
    return crowds.length > 0 && size > 0
      ? searchAroundCrowds(context, matrix, size, crowds)
      : searchRows(context, matrix, size);
  });
}
