import { moveRows } from '../compute/layout-forces.ts';
import { createMatrix, sharedFloats, spans } from '../compute/matrix.ts';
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

/** x and y for each row of the pool, along the two leading principal axes. */
export function pcaLayout(context: Context): Promise<Float32Array> {
  return remember(context, { name: 'pca-layout', uses: [], memoryOnly: true }, async () => {
    const request = { matrix: context.pool.features, count: 2, iterations: 20 };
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
  return remember(context, { name: 'umap-layout 1', uses: ['seed'] }, async () => {
    const seed = seedFor(context.seed, 'layout');
    const edges = await fuzzyGraph(context, await neighbours(context, NEIGHBOURS - 1));
    let from = startingPoints(await pcaLayout(context), new Random(seed));
    let into = sharedFloats(from.length);
    const epochs = pool.size <= 10_000 ? 400 : 200;
    const shares = spans(pool.size, Math.max(2048, Math.ceil(pool.size / (compute.threads || 1))));
    for (let epoch = 0; epoch < epochs; epoch++) {
      job.progress('Settling the map', epoch / epochs);
      const rate = 1 - epoch / epochs;
      const inputs = shares.map((span) => ({ edges, from, into, span, epoch, rate, seed }));
      await compute.map(moveRows, inputs, job);
      [from, into] = [into, from];
      onEpoch(from);
    }
    return from.slice();
  });
}
