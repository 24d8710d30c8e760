import { FallingQueue } from '../../compute/falling-queue.ts';
import { positions } from '../../compute/order.ts';
import type { Edges } from './graph.ts';
import type { Tree } from './tree.ts';

/**
 * The inner nodes, in the order that dissolving them raises the structural entropy least: by
 * (weight of the edges that meet there) × log2(parent's volume / own volume).
 */
function dissolvingOrder({ rowCount, weights }: Edges, tree: Tree): number[] {
  const { parents, volumes, meetings } = tree;
  const meetingWeights = new Float64Array(parents.length);
  meetings.forEach((node, edge) => (meetingWeights[node] += weights[edge]));
  const heirs = positions(parents.length);
  const parentOf = (node: number): number => {
    let above = parents[node];
    while (heirs[above] !== above) above = heirs[above] = heirs[heirs[above]];
    return above;
  };
  const queue = new FallingQueue((node) =>
    heirs[node] === node
      ? -meetingWeights[node] * Math.log2(volumes[parentOf(node)] / volumes[node])
      : -Infinity,
  );
  for (let node = rowCount; node < parents.length - 1; node++) queue.offer(node);

  const order: number[] = [];
  for (let node = queue.best(); node >= 0; node = queue.best()) {
    heirs[node] = parentOf(node);
    meetingWeights[heirs[node]] += meetingWeights[node];
    order.push(node);
  }
  return order;
}

/** A dissolved node keeps its number, but nothing lies under it any more. */
function without({ parents, volumes, meetings }: Tree, dissolved: number[]): Tree {
  const heirs = positions(parents.length);
  for (const node of dissolved) heirs[node] = -1;
  for (let node = parents.length - 2; node >= 0; node--) {
    if (heirs[node] < 0) heirs[node] = heirs[parents[node]];
  }
  const heirOf = (node: number): number => (node < 0 ? node : heirs[node]);
  return { parents: parents.map(heirOf), volumes, meetings: meetings.map(heirOf) };
}

function heightOf({ parents }: Tree, rowCount: number): number {
  const depths = new Int32Array(parents.length);
  for (let node = parents.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, rowCount).reduce((most, depth) => Math.max(most, depth));
}

/** Dissolves the cheapest communities until no row lies more than `height` below the root. */
export function limitHeight(edges: Edges, tree: Tree, height: number): Tree {
  const order = dissolvingOrder(edges, tree);
  let [fewest, enough] = [0, order.length];
  while (fewest < enough) {
    const middle = (fewest + enough) >> 1;
    if (heightOf(without(tree, order.slice(0, middle)), edges.rowCount) <= height) enough = middle;
    else fewest = middle + 1;
  }
  return without(tree, order.slice(0, enough));
}
