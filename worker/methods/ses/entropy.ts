import { formatCount } from '../../../protocol/words.ts';
import { sharedFloats, sharedIntegers } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import { directions } from '../../signals/directions.ts';
import { neighbours, type Neighbours } from '../../signals/neighbours.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { divideTask, LARGE_POOL_ROWS } from '../greedy/divide.ts';
import { treeByRegion } from './by-region.ts';
import { degreesOf, edgesOf, rowGraphOf, sumByRow, type Edges, type RowGraph } from './graph.ts';
import { limitHeight } from './height.ts';
import { greedyTree, type Tree } from './tree.ts';

const REGION_ROWS = 16_384;

export interface Structure {
  graph: RowGraph;
  /** 0 and then every edge weight, ascending: the only thresholds that differ in effect. */
  thresholds: Float32Array;
  entropy: Float32Array;
}

/** Se(u) = Σ w(u, v) × log2(volume of the lowest community that holds u and v) / V. */
export function rowEntropy(edges: Edges, { volumes, meetings }: Tree): Float64Array {
  const total = volumes[volumes.length - 1];
  return sumByRow(
    edges,
    (edge) => (edges.weights[edge] * Math.log2(volumes[meetings[edge]])) / total,
  );
}

const linkRows = defineTask(
  import.meta.url,
  'link-rows',
  ({ nearest, rowCount }: { nearest: Neighbours; rowCount: number }, { job }) => {
    const edges = edgesOf(nearest, rowCount, job);
    const degrees = new Float64Array(new SharedArrayBuffer(8 * rowCount));
    degrees.set(degreesOf(edges));
    return { edges, degrees };
  },
);

const measureEntropy = defineTask(
  import.meta.url,
  'measure-entropy',
  ({ edges, grown, height }: { edges: Edges; grown?: Tree; height: number | null }, { job }) => {
    const full = grown ?? greedyTree(edges, job);
    const tree = height === null ? full : limitHeight(edges, full, height);
    return new Float32Array(rowEntropy(edges, tree));
  },
);

const indexEdges = defineTask(import.meta.url, 'index-edges', (edges: Edges, { job }) => {
  const thresholds = sharedFloats(edges.weights.length + 1);
  thresholds.set(edges.weights, 1);
  thresholds.sort();
  job.throwIfCancelled();
  return { graph: rowGraphOf(edges), thresholds };
});

async function regionsIn(context: Context): Promise<Int32Array[]> {
  const [matrix, rows] = [await directions(context), positions(context.pool.size)];
  return context.compute.run(divideTask, { matrix, rows, mostRows: REGION_ROWS }, context.job);
}

/** What was read from the disk is private, and would be copied to a thread for every budget. */
function share<Values extends Int32Array | Float32Array>(values: Values): Values {
  if (values.buffer instanceof SharedArrayBuffer) return values;
  const shared = (values instanceof Int32Array ? sharedIntegers : sharedFloats)(values.length);
  shared.set(values);
  return shared as Values;
}

export function structureWarnings(rowCount: number): string[] {
  if (rowCount <= LARGE_POOL_ROWS) return [];
  return [
    `The result is approximate: communities are first formed inside regions of at most ${formatCount(REGION_ROWS)} similar rows.`,
  ];
}

/** The cosine neighbour graph, and each row's share of its structural entropy. */
export async function structureOf(
  context: Context,
  links: number,
  height: number | null,
): Promise<Structure> {
  const { compute, job, pool } = context;
  const key = { name: 'structural-entropy 3', uses: [], parameters: [links, height] };
  const { graph, thresholds, entropy } = await remember(context, key, async () => {
    const nearest = await neighbours(context, links, 'cosine');
    job.progress('Finding communities', 0);
    const [{ edges, degrees }, regions] = await Promise.all([
      compute.run(linkRows, { nearest, rowCount: pool.size }, job),
      pool.size > LARGE_POOL_ROWS ? regionsIn(context) : undefined,
    ]);
    const grown = regions && (await treeByRegion(context, edges, degrees, regions));
    const [[entropy], index] = await Promise.all([
      compute.map(measureEntropy, [{ edges, grown, height }], job, 'Measuring entropy'),
      compute.run(indexEdges, edges, job),
    ]);
    return { ...index, entropy };
  });
  const { starts, others, weights } = graph;
  return {
    graph: { starts: share(starts), others: share(others), weights: share(weights) },
    thresholds: share(thresholds),
    entropy,
  };
}
