import type { Outlier } from '../../protocol/audit/audit.ts';
import { DROPPED, KEPT } from '../../protocol/dataset/edits.ts';
import type { Job } from '../compute/job.ts';
import { defineTask } from '../compute/task.ts';
import type { Workspace } from '../methods/workspace.ts';
import { remember, type Context } from '../signals/signal.ts';
import { islandsOf } from './islands.ts';
import { distanceBetween, originalContext, pointsOf, quantileOf, reachOf } from './points.ts';
import type { Cloud, Points } from './points.ts';

export const OUTLIER_FENCE = 0.5;
/** With fewer, a point's neighbours are most of the data. */
const FEWEST_POINTS = 20;
/** In few dimensions, the thin edge of any cluster is far by the standards of its core. */
const NEAREST_OUTLIER = 0.5;
/** Were the logarithms normal, 1.15 would leave 0.3 % outside; real tails are heavier. */
const FENCE = 1.15;
const MOST_ISLANDS = 256;

/** More rows than this that lie apart together are a part of the data, not strays. */
function largestClump(rows: number): number {
  return Math.max(0.02 * rows, Math.min(50, 0.06 * rows));
}

/**
 * How far past the fence each point is; over 1 for an outlier. Its distance to its last neighbour
 * counts twice: as it is, and against the same distance of its neighbours. On a log scale the fence
 * lies `FENCE` times as far above the 90th percentile as that lies above the median.
 */
function loneliness({ graph, spread }: Cloud, reach: Float32Array, sparse: number): Float32Array {
  const around = new Float32Array(graph.size);
  const remoteness = reach.map((own, point) => {
    for (let at = 0; at < graph.size; at++) around[at] = reach[graph.rows[point * graph.size + at]];
    // The cap keeps a few strays from vouching for one another.
    return own ** 2 / Math.min(sparse, around.sort()[graph.size >> 1]);
  });
  const [median, high] = [quantileOf(remoteness, 0.5), quantileOf(remoteness, 0.9)];
  const fence = high * (high / median) ** FENCE;
  return remoteness.map((own, point) =>
    Math.min(Math.sqrt(own / fence), reach[point] / (NEAREST_OUTLIER * spread)),
  );
}

/** From an island's centre to the nearest point outside it. Stops at one that is `nearEnough`. */
function gapAround({ matrix }: Cloud, island: number[], nearEnough: number): number {
  const inside = new Set(island);
  let gap = Infinity;
  for (let point = 0; point < matrix.rows && gap > nearEnough; point++)
    if (!inside.has(point)) gap = Math.min(gap, distanceBetween(matrix, island[0], point));
  return gap;
}

const measure = defineTask(import.meta.url, 'outlyingness', (cloud: Cloud, { job }) => {
  const reach = reachOf(cloud.graph);
  const sparse = quantileOf(reach, 0.9);
  const excess = loneliness(cloud, reach, sparse);

  const most = largestClump(reach.length);
  const far = Math.max(sparse, NEAREST_OUTLIER * cloud.spread);
  const islands = islandsOf(cloud.graph, { points: most, reach: Infinity });
  const clumps = (islands.length > MOST_ISLANDS ? [] : islands)
    .map((island, at) => {
      job.progress('', at / islands.length);
      return { island, gap: gapAround(cloud, island, far) };
    })
    .filter(({ gap }) => gap > far);
  if (clumps.flatMap(({ island }) => island).length > most) return excess;
  for (const { island, gap } of clumps)
    for (const point of island) excess[point] = Math.max(excess[point], gap / far);
  return excess;
});

/**
 * How far each of the points' rows lies from the rest, alone or in a small clump: 0 to 1, with the
 * fence at `OUTLIER_FENCE`. Undefined where the points are too few to tell.
 */
export async function outlierScores(
  context: Context,
  { pool, matrix, graph, spread, members }: Points,
): Promise<Outlier[] | undefined> {
  if (members.length < FEWEST_POINTS) return undefined;
  const key = { name: 'outlyingness', uses: [], memoryOnly: true };
  const [excess] = await remember({ ...context, pool }, key, () =>
    context.compute.map(measure, [{ matrix, graph, spread }], context.job, 'Looking for outliers'),
  );
  const most = largestClump(members.reduce((sum, rows) => sum + rows.length, 0));
  return members.flatMap((rows, point) => {
    const score = rows.length <= most ? Math.max(0, 1 - OUTLIER_FENCE / excess[point]) || 0 : 0;
    return rows.map((row) => ({ row, score }));
  });
}

/** Untouched training rows that lie beyond the fence. */
export async function findOutliers(
  workspace: Workspace,
  seed: number,
  job: Job,
): Promise<Outlier[]> {
  const points = await pointsOf(workspace, seed, job);
  const scored = await outlierScores(originalContext(workspace, seed, job), points);
  const { dataset, overlay } = workspace.edited;
  return (scored ?? [])
    .filter(({ score }) => score > OUTLIER_FENCE)
    .filter(
      ({ row }) => dataset.splitOfRow[row] === 0 && ![KEPT, DROPPED].includes(overlay.states[row]),
    )
    .sort((a, b) => b.score - a.score || a.row - b.row);
}
