import { FallingQueue } from '../../compute/falling-queue.ts';
import type { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { degreesOf, type Edges } from './graph.ts';

const MERGES_PER_REPORT = 256;
const EDGES_BETWEEN_CHECKS = 2 ** 16;

/** Nested communities. The rows are the first nodes, parents follow children, the root is last. */
export interface Tree {
  /** -1 for the root. */
  parents: Int32Array;
  /** The sum of the degrees of the rows under each node. */
  volumes: Float64Array;
  /** For each edge, the lowest node that holds both its ends. */
  meetings: Int32Array;
}

/** The top-level communities, each known by one of its rows, and the edges between them. */
class Communities {
  /** A bundle is all the edges between two communities, known by the first of them. */
  readonly oneEnd: Int32Array;
  readonly otherEnd: Int32Array;
  /** 0 for a bundle that is no more. */
  readonly weights: Float64Array;
  /** Each bundle's edges form a ring, so that two are joined by one swap. */
  private readonly nextEdge: Int32Array;
  private readonly bundles: Map<number, number>[];

  constructor({ rowCount, low, high, weights }: Edges, job: Job) {
    this.oneEnd = low.slice();
    this.otherEnd = high.slice();
    this.weights = new Float64Array(weights);
    this.nextEdge = positions(low.length);
    this.bundles = Array.from({ length: rowCount }, () => new Map());
    for (let edge = 0; edge < low.length; edge++) {
      if (edge % EDGES_BETWEEN_CHECKS === 0) job.throwIfCancelled();
      this.link(edge, low[edge], high[edge]);
    }
  }

  forEachEdge(bundle: number, visit: (edge: number) => void): void {
    let edge = bundle;
    do visit(edge);
    while ((edge = this.nextEdge[edge]) !== bundle);
  }

  /** Merges a bundle's two communities. The result is known by the row of either. */
  merge(bundle: number, onHeavier: (bundle: number) => void): void {
    const { bundles, weights, nextEdge } = this;
    let [larger, smaller] = [this.oneEnd[bundle], this.otherEnd[bundle]];
    if (bundles[larger].size < bundles[smaller].size) [larger, smaller] = [smaller, larger];
    weights[bundle] = 0;
    bundles[smaller].forEach((moved, other) => {
      bundles[other].delete(smaller);
      if (other === larger) return;
      const twin = bundles[larger].get(other);
      if (twin === undefined) return this.link(moved, larger, other);
      const [first, second] = [Math.min(moved, twin), Math.max(moved, twin)];
      weights[first] += weights[second];
      weights[second] = 0;
      [nextEdge[first], nextEdge[second]] = [nextEdge[second], nextEdge[first]];
      if (first === moved) this.link(moved, larger, other);
      onHeavier(first);
    });
    bundles[smaller].clear();
  }

  private link(bundle: number, one: number, other: number): void {
    this.oneEnd[bundle] = one;
    this.otherEnd[bundle] = other;
    this.bundles[one].set(other, bundle);
    this.bundles[other].set(one, bundle);
  }
}

/**
 * Joins, again and again, the two linked communities whose union lowers the structural entropy
 * most: by w(A, B) × log2(V / (vol A + vol B)), up to a constant. Ties go to the lowest rows.
 * For part of a graph, `degrees` and the `total` volume V are those in the whole.
 */
export function greedyTree(
  edges: Edges,
  job: Job,
  degrees = degreesOf(edges),
  total = degrees.reduce((sum, degree) => sum + degree, 0),
): Tree {
  const { rowCount } = edges;
  const parents = new Int32Array(2 * rowCount).fill(-1);
  const volumes = new Float64Array(2 * rowCount);
  const meetings = new Int32Array(edges.low.length);
  volumes.set(degrees);

  const communities = new Communities(edges, job);
  const { oneEnd, otherEnd, weights } = communities;
  const nodeOf = positions(rowCount);
  const jointVolume = (bundle: number): number =>
    volumes[nodeOf[oneEnd[bundle]]] + volumes[nodeOf[otherEnd[bundle]]];
  const queue = new FallingQueue((bundle) =>
    weights[bundle] > 0 ? weights[bundle] * Math.log2(total / jointVolume(bundle)) : -Infinity,
  );
  for (let edge = 0; edge < meetings.length; edge++) queue.offer(edge);

  let node = rowCount;
  for (let bundle = queue.best(); bundle >= 0; bundle = queue.best(), node++) {
    if (node % MERGES_PER_REPORT === 0) job.progress('', node / rowCount - 1);
    const [one, other] = [oneEnd[bundle], otherEnd[bundle]];
    volumes[node] = jointVolume(bundle);
    parents[nodeOf[one]] = parents[nodeOf[other]] = node;
    nodeOf[one] = nodeOf[other] = node;
    communities.forEachEdge(bundle, (edge) => (meetings[edge] = node));
    communities.merge(bundle, (heavier) => queue.offer(heavier));
  }

  const root = node;
  volumes[root] = degrees.reduce((sum, degree) => sum + degree, 0);
  for (let top = 0; top < root; top++) if (parents[top] < 0) parents[top] = root;
  return { parents: parents.slice(0, root + 1), volumes: volumes.slice(0, root + 1), meetings };
}
