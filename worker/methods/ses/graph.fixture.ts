import { Job } from '../../compute/job.ts';
import { Random } from '../../compute/random.ts';
import { greedyTree } from './tree.ts';

/** From triples of low row, high row and weight. */
export function edgesFrom(rowCount, triples) {
  return {
    rowCount,
    low: Int32Array.from(triples, ([low]) => low),
    high: Int32Array.from(triples, ([, high]) => high),
    weights: Float32Array.from(triples, ([, , weight]) => weight),
  };
}

export const triangles = edgesFrom(6, [
  [0, 1, 1],
  [0, 2, 1],
  [1, 2, 1],
  [2, 3, 0.5],
  [3, 4, 1],
  [3, 5, 1],
  [4, 5, 1],
]);

export function randomEdges(rowCount, seed) {
  const random = new Random(seed);
  const triples = [];
  for (let low = 0; low < rowCount; low++) {
    for (let high = low + 1; high < rowCount; high++) {
      if (high === low + 1 || random.next() < 0.15) triples.push([low, high, 0.2 + random.next()]);
    }
  }
  return edgesFrom(rowCount, triples);
}

export const treeOf = (edges) => greedyTree(edges, new Job());

/** The rows under each node. */
export function rowsUnder({ parents }, rowCount) {
  const under = Array.from(parents, () => []);
  for (let row = 0; row < rowCount; row++) {
    for (let node = row; node >= 0; node = parents[node]) under[node].push(row);
  }
  return under;
}

/** The structural entropy by its definition, from each community's cut. */
export function entropyFromCuts({ rowCount, low, high, weights }, tree) {
  const { parents, volumes } = tree;
  const terms = rowsUnder(tree, rowCount).map((rows, node) => {
    if (parents[node] < 0) return 0;
    const crosses = (edge) => rows.includes(low[edge]) !== rows.includes(high[edge]);
    const cut = weights.reduce((sum, weight, edge) => sum + (crosses(edge) ? weight : 0), 0);
    return (cut / volumes.at(-1)) * Math.log2(volumes[parents[node]] / volumes[node]);
  });
  return terms.reduce((sum, term) => sum + term);
}
