import type { Job } from '../compute/job.ts';
import { sharedFloats, sharedIntegers, takeRows, type Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import { narrowed, wholePool, type Pool } from '../features/pool.ts';
import type { Workspace } from '../methods/workspace.ts';
import { neighbours, type Neighbours } from '../signals/neighbours.ts';
import { remember, type Context } from '../signals/signal.ts';
import { workingFeatures } from '../signals/working-features.ts';
import { firstIdentical } from '../compute/identical.ts';

/** As many as the map asks for, so that one search serves both. */
const NEIGHBOURS = 14;
/** With more repeats than this, they would crowd other rows out of the neighbour lists. */
const MOST_REPEATS = { ofOneRow: 4, share: 0.1 };
const SPREAD_PAIRS = 2000;
/** The search subtracts squared lengths, so distances under this share of the spread are rough. */
const ROUGH_DISTANCE = 0.05;

/** Distinct feature vectors and their neighbours, in shared memory. */
export interface Cloud {
  matrix: Matrix;
  /** A short list is filled up with its last entry. */
  graph: Neighbours;
  /** How far a typical point lies from the middle, undisturbed by a few wild ones. */
  spread: number;
}

/** The usable rows of every split, where rows with the same features are one point. */
export interface Points extends Cloud {
  /** Its pool stands for the points in the keys of signals. */
  pool: Pool;
  /** Each point's source rows, ascending. */
  members: number[][];
}

/** The original training rows, which no edit changes. */
export function originalContext({ edited, services }: Workspace, seed: number, job: Job): Context {
  return { ...services, pool: edited.original.whole, seed, job };
}

export function distanceBetween({ columns, data }: Matrix, a: number, b: number): number {
  let sum = 0;
  for (let at = 0; at < columns; at++) {
    const step = data[a * columns + at] - data[b * columns + at];
    sum += step * step;
  }
  return Math.sqrt(sum);
}

/** Each point's distance to the last of its neighbours. */
export function reachOf({ size, distances }: Neighbours): Float32Array {
  return new Float32Array(distances.length / size).map((_, at) => distances[(at + 1) * size - 1]);
}

export function quantileOf(values: Float32Array, share: number): number {
  return values.slice().sort()[Math.floor(share * (values.length - 1))];
}

function spreadOf(matrix: Matrix): number {
  const random = new Random(0);
  const apart = new Float32Array(SPREAD_PAIRS).map(() => {
    const first = random.below(matrix.rows);
    const second = (first + 1 + random.below(matrix.rows - 1)) % matrix.rows;
    return distanceBetween(matrix, first, second);
  });
  return quantileOf(apart, 0.5) / Math.SQRT2;
}

interface Found {
  matrix: Matrix;
  /** Among rows, of which several may be one point. */
  found: Neighbours;
  pointOfRow: Int32Array;
  rowOfPoint: Int32Array;
}

const linkPoints = defineTask(
  import.meta.url,
  'link-points',
  ({ matrix, found, pointOfRow, rowOfPoint }: Found, { job }): Cloud => {
    const [{ size }, spread] = [found, spreadOf(matrix)];
    const [rows, distances] = [
      sharedIntegers(matrix.rows * size),
      sharedFloats(matrix.rows * size),
    ];
    const listedBy = new Int32Array(matrix.rows).fill(-1);
    for (let point = 0; point < matrix.rows; point++) {
      if (point % 4096 === 0) job.progress('', point / matrix.rows);
      const first = point * size;
      let next = first;
      listedBy[point] = point;
      for (let at = rowOfPoint[point] * size, end = at + size; at < end; at++) {
        if (found.rows[at] < 0) break;
        const other = pointOfRow[found.rows[at]];
        if (listedBy[other] === point) continue;
        listedBy[other] = point;
        const isRough = found.distances[at] < ROUGH_DISTANCE * spread;
        const distance = isRough ? distanceBetween(matrix, point, other) : found.distances[at];
        let place = next++;
        for (; place > first && distances[place - 1] > distance; place--) {
          rows[place] = rows[place - 1];
          distances[place] = distances[place - 1];
        }
        rows[place] = other;
        distances[place] = distance;
      }
      for (; next < first + size; next++) {
        rows[next] = next > first ? rows[next - 1] : point;
        distances[next] = next > first ? distances[next - 1] : spread;
      }
    }
    return { matrix, graph: { size, rows, distances }, spread };
  },
);

/** Copies of a picture are copies whatever boxes each has been given. */
function everySplit({ edited }: Workspace): Pool {
  const { dataset, features, whole } = edited.original;
  if (whole.size === features.rows.length && !features.wholePictures) return whole;
  const splitOfRow = new Uint8Array(dataset.splitOfRow.length);
  return wholePool({ ...dataset, splitOfRow }, features.wholePictures ?? features);
}

/** Shares the map's neighbour search, unless there are held-out rows or many identical ones. */
export function pointsOf(workspace: Workspace, seed: number, job: Job): Promise<Points> {
  const context = originalContext(workspace, seed, job);
  return remember(context, { name: 'audit-points', uses: [], memoryOnly: true }, () =>
    pointsIn({ ...context, pool: everySplit(workspace) }),
  );
}

/** The points of the context's pool alone. */
export function pointsIn(context: Context): Promise<Points> {
  const { pool: all, job } = context;
  return remember(context, { name: 'points', uses: [], memoryOnly: true }, async () => {
    const first = await context.compute.run(firstIdentical, await all.features.resident(job), job);
    const distinct = positions(all.size).filter((row) => first[row] === row);
    const members: number[][] = [];
    const pointOfRow = new Int32Array(all.size);
    for (let row = 0; row < first.length; row++) {
      const source = all.sourceRows[row];
      pointOfRow[row] = first[row] === row ? members.push([source]) - 1 : pointOfRow[first[row]];
      if (first[row] !== row) members[pointOfRow[row]].push(source);
    }

    const isCrowded =
      distinct.length < (1 - MOST_REPEATS.share) * all.size ||
      members.some((rows) => rows.length > MOST_REPEATS.ofOneRow);
    const pool = isCrowded ? narrowed(all, distinct) : all;
    if (distinct.length < 2) {
      const graph = { size: 0, rows: new Int32Array(), distances: new Float32Array() };
      return { pool, members, matrix: await pool.features.resident(job), graph, spread: 0 };
    }
    const found = await neighbours({ ...context, pool }, NEIGHBOURS);
    const features = await workingFeatures({ ...context, pool });
    const same = positions(pool.size);
    const input =
      pool.size === distinct.length
        ? { matrix: features, found, pointOfRow: same, rowOfPoint: same }
        : { matrix: takeRows(features, distinct), found, pointOfRow, rowOfPoint: distinct };
    return { pool, members, ...(await context.compute.run(linkPoints, input, job)) };
  });
}
