import { createMatrix, rowOf, sharedIntegers, spans, toShared } from '../../compute/matrix.ts';
import type { Matrix, Span } from '../../compute/matrix.ts';
import { defineTask } from '../../compute/task.ts';
import { FeatureStore } from '../../features/feature-store.ts';
import { edgeHistograms } from '../../features/images/edges.ts';
import { neighbours } from '../../signals/neighbours.ts';
import type { Context } from '../../signals/signal.ts';
import type { Points } from '../points.ts';
import type { Grey } from './grey.ts';
import { miniatureOf, type Miniatures } from './miniatures.ts';

/** Up to this many distinct pictures, each is compared with every other. */
const MOST_COMPARED_IN_FULL = 600;
const GRID = { cells: 4, directions: 8, signed: true };
const OUTLINE_LENGTH = GRID.cells ** 2 * GRID.directions;
const OUTLINE_NEIGHBOURS = 10;
const TASK_ROWS = 1024;

/** Which points are worth comparing, in shared memory. A pair is listed under both of its points. */
export interface Candidates {
  /** Where each point's list begins in `others`, and where the last ends. */
  starts: Int32Array;
  /** Ascending within a list. */
  others: Int32Array;
}

/** For each bin of the edge histograms, the one that it becomes in a mirror image. */
const MIRRORED_BINS = Int32Array.from({ length: OUTLINE_LENGTH }, (_, bin) => {
  const { cells, directions } = GRID;
  const [cell, direction] = [Math.floor(bin / directions), bin % directions];
  const opposite = cell + cells - 1 - 2 * (cell % cells);
  return opposite * directions + ((1.5 * directions - direction) % directions);
});

function edgesOf({ width, values }: Grey): Float32Array {
  const edges = new Float32Array(OUTLINE_LENGTH);
  for (let at = 0; at < values.length; at++) values[at] /= 255;
  edgeHistograms({ side: width, values }, GRID, edges);
  return edges;
}

interface Outlining {
  miniatures: Miniatures;
  rows: Int32Array;
  span: Span;
  into: Matrix;
}

/** Edge directions in a form that mirroring and recolouring leave alone, as few features do. */
const describeOutlines = defineTask(
  import.meta.url,
  'describe-outlines',
  ({ miniatures, rows, span, into }: Outlining) => {
    for (let at = span.start; at < span.end; at++) {
      const [edges, outline] = [edgesOf(miniatureOf(miniatures, rows[at])), rowOf(into, at)];
      // The sum and the difference are both symmetric, so each fills one side.
      MIRRORED_BINS.forEach((other, bin) => {
        outline[bin] =
          bin < other ? edges[bin] + edges[other] : Math.abs(edges[bin] - edges[other]);
      });
    }
  },
);

/** `pairs` holds two points after two points. */
const listPairs = defineTask(
  import.meta.url,
  'list-candidates',
  ({ pairs, count }: { pairs: Int32Array; count: number }, { job }): Candidates => {
    const lists = Array.from({ length: count }, (): number[] => []);
    for (let at = 0; at < pairs.length; at++)
      if (pairs[at] !== pairs[at ^ 1]) lists[pairs[at]].push(pairs[at ^ 1]);
    const [starts, others] = [sharedIntegers(count + 1), sharedIntegers(pairs.length)];
    lists.forEach((list, point) => {
      job.throwIfCancelled();
      const distinct = Int32Array.from(new Set(list)).sort();
      others.set(distinct, starts[point]);
      starts[point + 1] = starts[point] + distinct.length;
    });
    return { starts, others: others.subarray(0, starts[count]) };
  },
);

function everyPair(count: number): Int32Array {
  return new Int32Array(2 * count * count).map((_, at) =>
    at % 2 === 0 ? Math.floor(at / 2 / count) : (at >> 1) % count,
  );
}

async function neighbourPairs(
  context: Context,
  { pool, members, graph }: Points,
  miniatures: Miniatures,
  stamp: string,
): Promise<Int32Array> {
  const [rows, into] = [toShared(pool.sourceRows), createMatrix(pool.size, OUTLINE_LENGTH)];
  const inputs = spans(pool.size, TASK_ROWS).map((span) => ({ miniatures, rows, span, into }));
  await context.compute.map(describeOutlines, inputs, context.job, 'Tracing the pictures');
  const features = new FeatureStore({ matrix: into }, `${pool.features.key} outlines 2 ${stamp}`);
  const alike = await neighbours({ ...context, pool: { ...pool, features } }, OUTLINE_NEIGHBOURS);

  const pointOfRow = new Int32Array(miniatures.aspects.length);
  members.forEach((own, point) => own.forEach((row) => (pointOfRow[row] = point)));
  const pairs = sharedIntegers(2 * (graph.rows.length + alike.rows.length));
  let next = 0;
  graph.rows.forEach((other, at) => {
    pairs[next++] = Math.floor(at / graph.size);
    pairs[next++] = other;
  });
  alike.rows.forEach((other, at) => {
    if (other < 0) return;
    pairs[next++] = pointOfRow[rows[Math.floor(at / alike.size)]];
    pairs[next++] = pointOfRow[rows[other]];
  });
  return pairs.subarray(0, next);
}

/** Each picture's neighbours by its features and by its outline, or in a small set all the others. */
export async function candidatesOf(
  context: Context,
  points: Points,
  miniatures: Miniatures,
  stamp: string,
): Promise<Candidates> {
  const count = points.members.length;
  const pairs =
    count <= MOST_COMPARED_IN_FULL
      ? everyPair(count)
      : await neighbourPairs(context, points, miniatures, stamp);
  return context.compute.run(listPairs, { pairs, count }, context.job);
}
