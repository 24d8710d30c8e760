import { drawCrowd, moveRows, pointsBefore } from '../compute/layout-forces.ts';
import { createMatrix, spans } from '../compute/matrix.ts';
import { principalComponents } from '../compute/projection.ts';
import { Random, seedFor } from '../compute/random.ts';
import { columnMoments, standardise } from '../compute/scaling.ts';
import { fuzzyGraph } from './fuzzy-graph.ts';
import { neighbours } from './neighbours.ts';
import { remember, type Context } from './signal.ts';

const NEIGHBOURS = 15;
/** Below this there is no neighbourhood structure to unfold, and PCA says more. */
export const FEWEST_UMAP_ROWS = 20;
const START_SPREAD = 3;
const FEWEST_TASK_ROWS = 8192;
/** A frame costs its receiver in proportion to the rows, so a larger map shows fewer epochs. */
const ROWS_SHOWN_PER_EPOCH = 100_000;

/** x and y for each row of the pool, along the two leading principal axes. */
export function pcaLayout(context: Context): Promise<Float32Array> {
  return remember(context, { name: 'pca-layout', uses: [], memoryOnly: true }, async () => {
    const request = { view: context.pool.features.view, count: 2, iterations: 20 };
    return (await principalComponents(context, request)).data;
  });
}

/** The PCA plane at the size that UMAP's forces expect, shaken so that equal rows can part. */
function startingPoints(pca: Float32Array, random: Random): Float32Array {
  const points = createMatrix(pca.length / 2, 2, pca);
  standardise(points, columnMoments(points), 'columns', START_SPREAD ** 2);
  for (let at = 0; at < pca.length; at++) points.data[at] += 0.01 * (random.next() - 0.5);
  return points.data;
}

/** UMAP from the PCA plane. `onEpoch` sees the points as they settle, and must copy to keep them. */
export function umapLayout(
  context: Context,
  onEpoch: (xy: Float32Array) => void,
): Promise<Float32Array> {
  const { compute, job, pool } = context;
  return remember(context, { name: 'umap-layout 3', uses: ['seed'] }, async () => {
    const seed = seedFor(context.seed, 'layout');
    const random = new Random(seed);
    const field = await fuzzyGraph(context, await neighbours(context, NEIGHBOURS - 1));
    pointsBefore(field, 0).set(startingPoints(await pcaLayout(context), random));
    const epochs = pool.size <= 10_000 ? 400 : 300;
    const even = Math.ceil(pool.size / (compute.threads || 1));
    const shares = spans(pool.size, Math.max(FEWEST_TASK_ROWS, even));
    const epochsPerFrame = Math.ceil(pool.size / ROWS_SHOWN_PER_EPOCH);
    for (let epoch = 0; epoch < epochs; epoch++) {
      job.progress('Settling the map', epoch / epochs);
      const rate = 1 - epoch / epochs;
      drawCrowd(field, epoch, random);
      const inputs = shares.map((span) => ({ field, span, epoch, rate, seed }));
      await compute.map(moveRows, inputs, job);
      if (epoch % epochsPerFrame === 0) onEpoch(pointsBefore(field, epoch + 1));
    }
    return pointsBefore(field, epochs).slice();
  });
}
