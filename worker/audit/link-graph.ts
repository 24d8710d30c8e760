import { THRESHOLDS } from '../../protocol/audit/audit.ts';
import { positions, sortedBy } from '../compute/order.ts';
import { defineTask } from '../compute/task.ts';
import type { Link } from './similarity.ts';

/** Three numbers for each link: its two rows, and its similarity in thousandths. */
export type PackedLinks = Int32Array;

/** Row r's links run from `starts[r]` up to `starts[r + 1]`, most similar first, each row once. */
export interface LinkGraph {
  starts: Int32Array;
  others: Int32Array;
  thousandths: Uint16Array;
  /**
   * A crowd is a large set of rows that links at the default threshold connect. Searches link each
   * row to only a few of it. This holds the crowd's first row, or -1 for a row outside any.
   */
  crowds: Int32Array;
}

/** Every pair among fewer rows than this is compared by the search. */
const SMALLEST_CROWD = 6;

export function packLinks(links: Link[]): PackedLinks {
  const packed = new Int32Array(3 * links.length);
  links.forEach(([a, b, similarity], at) =>
    packed.set([a, b, Math.round(1000 * similarity)], 3 * at),
  );
  return packed;
}

/** The least similarity in thousandths that reaches the threshold. */
export function leastThousandths(threshold: number): number {
  const nearest = Math.round(1000 * threshold);
  return nearest / 1000 >= threshold ? nearest : nearest + 1;
}

/** For each row, the first that links reach from it: those of `least` or more between rows that are in. */
export function componentsOf(
  { starts, others, thousandths }: Omit<LinkGraph, 'crowds'>,
  least: number,
  isIn: (row: number) => boolean = () => true,
): Int32Array {
  const firsts = new Int32Array(starts.length - 1).fill(-1);
  const waiting: number[] = [];
  for (let first = 0; first < firsts.length; first++) {
    if (firsts[first] >= 0) continue;
    firsts[first] = first;
    for (let row = isIn(first) ? first : undefined; row !== undefined; row = waiting.pop()) {
      for (let at = starts[row]; at < starts[row + 1] && thousandths[at] >= least; at++) {
        if (firsts[others[at]] >= 0 || !isIn(others[at])) continue;
        firsts[others[at]] = first;
        waiting.push(others[at]);
      }
    }
  }
  return firsts;
}

function crowdsOf(graph: Omit<LinkGraph, 'crowds'>): Int32Array {
  const firsts = componentsOf(graph, leastThousandths(THRESHOLDS.default));
  const sizes = new Int32Array(firsts.length);
  for (const first of firsts) sizes[first]++;
  return firsts.map((first) => (sizes[first] >= SMALLEST_CROWD ? first : -1));
}

export const linkGraph = defineTask(
  import.meta.url,
  'link-graph',
  ({ links, rowCount }: { links: PackedLinks; rowCount: number }): LinkGraph => {
    const starts = new Int32Array(rowCount + 1);
    const falling = new Int16Array(links.length / 3).map((_, link) => -links[3 * link + 2]);
    for (let at = 0; at < links.length; at++) if (at % 3 < 2) starts[links[at] + 1]++;
    for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];
    const [others, thousandths] = [
      new Int32Array(starts[rowCount]),
      new Uint16Array(starts[rowCount]),
    ];
    const ends = starts.slice(0, rowCount);
    for (const link of sortedBy(positions(falling.length), falling)) {
      for (let side = 0; side < 2; side++) {
        const at = ends[links[3 * link + side]]++;
        others[at] = links[3 * link + 1 - side];
        thousandths[at] = -falling[link];
      }
    }

    const listedBy = new Int32Array(rowCount).fill(-1);
    let count = 0;
    for (let row = 0; row < rowCount; row++) {
      const from = starts[row];
      starts[row] = count;
      listedBy[row] = row;
      for (let at = from; at < ends[row]; at++) {
        if (listedBy[others[at]] === row) continue;
        listedBy[others[at]] = row;
        others[count] = others[at];
        thousandths[count++] = thousandths[at];
      }
    }
    starts[rowCount] = count;
    const graph = {
      starts,
      others: others.slice(0, count),
      thousandths: thousandths.slice(0, count),
    };
    return { ...graph, crowds: crowdsOf(graph) };
  },
);

/** Each link once, the lower row first. */
export function linksOf({ starts, others, thousandths }: LinkGraph): Link[] {
  const links: Link[] = [];
  for (let row = 0; row + 1 < starts.length; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++)
      if (row < others[at]) links.push([row, others[at], thousandths[at] / 1000]);
  return links;
}
