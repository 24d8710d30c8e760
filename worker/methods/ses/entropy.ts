import { defineTask } from '../../compute/task.ts';
import { neighbours, type Neighbours } from '../../signals/neighbours.ts';
import { remember, type Context } from '../../signals/signal.ts';
import { edgesOf, rowGraphOf, sumByRow, type Edges, type RowGraph } from './graph.ts';
import { limitHeight } from './height.ts';
import { greedyTree, type Tree } from './tree.ts';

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

const findStructure = defineTask(
  import.meta.url,
  'find-structure',
  (input: { nearest: Neighbours; rowCount: number; height: number | null }, { job }): Structure => {
    const edges = edgesOf(input.nearest, input.rowCount);
    const full = greedyTree(edges, job);
    const tree = input.height === null ? full : limitHeight(edges, full, input.height);
    const thresholds = new Float32Array(edges.weights.length + 1);
    thresholds.set(edges.weights, 1);
    return {
      graph: rowGraphOf(edges),
      thresholds: thresholds.sort(),
      entropy: new Float32Array(rowEntropy(edges, tree)),
    };
  },
);

/** The cosine neighbour graph, and each row's share of its structural entropy. */
export function structureOf(
  context: Context,
  links: number,
  height: number | null,
): Promise<Structure> {
  const { compute, job, pool } = context;
  const key = { name: 'structural-entropy 1', uses: [], parameters: [links, height] };
  return remember(context, key, async () => {
    const nearest = await neighbours(context, links, 'cosine');
    const input = { nearest, rowCount: pool.size, height };
    return (await compute.map(findStructure, [input], job, 'Finding communities'))[0];
  });
}
