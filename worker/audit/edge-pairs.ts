import type { Copies, EdgePairs, ScoredPair } from '../../protocol/audit/audit.ts';
import type { Edited } from '../features/edited.ts';
import type { CopyPairs } from './copy-pairs.ts';
import type { Link } from './similarity.ts';

const PAIRS_A_SIDE = 3;

type PairOf = (link: Link) => ScoredPair['rows'] | undefined;

/** `links` fall in similarity. No row shows twice on a side, so that one crowd cannot fill it. */
function nearestPairs(links: Link[], threshold: number, pairOf: PairOf): EdgePairs {
  const firstOutside = links.findLastIndex(([, , similarity]) => similarity >= threshold) + 1;
  const walk = (from: number, step: number): ScoredPair[] => {
    const found: ScoredPair[] = [];
    for (let at = from; links[at] && found.length < PAIRS_A_SIDE; at += step) {
      const rows = pairOf(links[at]);
      if (rows && !found.some((pair) => pair.rows.some((row) => rows.includes(row))))
        found.push({ rows, score: links[at][2] });
    }
    return found;
  };
  return { inside: walk(firstOutside - 1, -1), outside: walk(firstOutside, 1) };
}

/** The pairs of rows that a small move of the threshold would add or take away. */
export function edgePairsOf(
  edited: Edited,
  { members, links, contained }: CopyPairs,
  threshold: number,
): Copies['edgePairs'] {
  const { splitOfRow } = edited.dataset;
  const pairAmong = (some: number[], others: number[], isLeak: boolean): ReturnType<PairOf> => {
    const row = some.find((each) => splitOfRow[each] === 0 && !edited.isDropped(each));
    const other = others.find((each) => splitOfRow[each] > 0 === isLeak && !edited.isDropped(each));
    return row === undefined || other === undefined ? undefined : [row, other];
  };
  const hasSplit = splitOfRow.some((split) => split > 0);
  const linked = (hasSplit ? links : []).flatMap(([a, b, similarity]): Link[] => {
    const rows = pairAmong(members[a], members[b], true) ?? pairAmong(members[b], members[a], true);
    return rows ? [[...rows, similarity]] : [];
  });
  // A pair that is both linked and contained counts by the higher of the two.
  const seen = new Set<number>();
  const leaking = [...linked, ...contained]
    .sort((a, b) => b[2] - a[2])
    .filter(([row, other]) => seen.size < seen.add(row * splitOfRow.length + other).size);
  return {
    duplicate: nearestPairs(links, threshold, ([a, b]) => pairAmong(members[a], members[b], false)),
    leak: nearestPairs(leaking, threshold, ([row, other]) => pairAmong([row], [other], true)),
  };
}
