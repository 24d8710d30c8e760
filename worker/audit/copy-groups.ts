import { positions, sortedBy } from '../compute/order.ts';
import type { Link } from './similarity.ts';

export interface Grouping {
  /** For each point, the one that leads its group, which may be itself. */
  leaders: Int32Array;
  /** For each point, the likeness of its best link; 0 where it has none. */
  likeness: Float64Array;
}

/**
 * The best-linked point leads a group of its own copies, then the best-linked of the rest, and so
 * on. A point whose copies are all taken joins its likest. So no point is over two links from its
 * leader, and a chain of similar points never becomes one group.
 */
export function groupLinks(links: Link[], pointCount: number): Grouping {
  const linked = new Map<number, Map<number, number>>();
  const likeness = new Float64Array(pointCount);
  const add = (from: number, to: number, alike: number): void => {
    linked.set(from, (linked.get(from) ?? new Map()).set(to, alike));
    likeness[from] = Math.max(likeness[from], alike);
  };
  for (const [a, b, alike] of links) {
    add(a, b, alike);
    add(b, a, alike);
  }

  const leaders = positions(pointCount);
  const taken = new Uint8Array(pointCount);
  const order = sortedBy(
    Int32Array.from(linked.keys()).sort(),
    leaders.map((point) => -(linked.get(point)?.size ?? 0)),
  );
  for (const point of order) {
    if (taken[point]) continue;
    const copies = [...(linked.get(point) ?? [])];
    const free = copies.filter(([other]) => !taken[other]);
    taken[point] = 1;
    for (const [other] of free) [leaders[other], taken[other]] = [point, 1];
    if (free.length > 0) continue;
    const [likest] = copies.reduce((best, copy) => (copy[1] > best[1] ? copy : best));
    leaders[point] = leaders[likest];
  }
  return { leaders, likeness };
}
