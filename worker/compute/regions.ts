import type { Job } from './job.ts';
import { rowOf, type Matrix } from './matrix.ts';
import { countAtMost, positions, sortedBy, valuesAt } from './order.ts';
import { Random } from './random.ts';
import { columnMoments } from './scaling.ts';

const SAMPLED_ROWS = 1024;
const ROUNDS = 8;
/** No cut is more lopsided than this, which bounds the depth even on identical rows. */
const SMALLEST_SHARE = 0.2;

type Pair = [ArrayLike<number>, ArrayLike<number>];

/** `rows` on either side of the plane midway between two centres, each side ascending. */
function cut(matrix: Matrix, rows: Int32Array, [first, second]: Pair): Int32Array[] {
  const { columns, data } = matrix;
  const direction = Float64Array.from(second, (value, at) => value - first[at]);
  const middle = direction.map((step, at) => first[at] + step / 2);
  const heights = Float64Array.from(rows, (row) => {
    let height = 0;
    for (let at = 0; at < columns; at++)
      height += (data[row * columns + at] - middle[at]) * direction[at];
    return height;
  });
  const rising = sortedBy(positions(rows.length), heights);
  const fewest = Math.ceil(SMALLEST_SHARE * rows.length);
  const below = countAtMost(valuesAt(heights, rising), 0);
  const count = Math.min(rows.length - fewest, Math.max(fewest, below));
  const ordered = rising.map((at) => rows[at]);
  return [ordered.slice(0, count).sort(), ordered.slice(count).sort()];
}

function twoMeans(matrix: Matrix, rows: Int32Array): Pair {
  const random = new Random(rows.length);
  const sample = random.sample(rows, SAMPLED_ROWS);
  const [first, second] = random.sample(sample, 2);
  let centres: Pair = [rowOf(matrix, first), rowOf(matrix, second)];
  for (let round = 0; round < ROUNDS; round++) {
    const [low, high] = cut(matrix, sample, centres);
    centres = [columnMoments(matrix, low).means, columnMoments(matrix, high).means];
  }
  return centres;
}

/** Cuts `rows` into compact regions of at most `mostRows`, by 2-means again and again. */
export function regionsOf(
  matrix: Matrix,
  rows: Int32Array,
  mostRows: number,
  job: Job,
): Int32Array[] {
  job.throwIfCancelled();
  if (rows.length <= mostRows) return rows.length > 0 ? [rows] : [];
  const halves = cut(matrix, rows, twoMeans(matrix, rows));
  return halves.flatMap((half) => regionsOf(matrix, half, mostRows, job));
}
