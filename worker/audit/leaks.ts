import type { HeldOutCopy, Leak } from '../../protocol/audit/audit.ts';
import { splits } from '../../protocol/dataset/dataset.ts';
import type { Edited } from '../features/edited.ts';
import type { Copy } from './copy-families.ts';
import type { CopyPairs } from './copy-pairs.ts';
import type { Link } from './similarity.ts';

/** Pairs every row of each list with the first of the other, which spares pairing all with all. */
function* across(training: number[], heldOut: number[], similarity: number): Generator<Link> {
  if (training.length === 0 || heldOut.length === 0) return;
  for (const row of training) yield [row, heldOut[0], similarity];
  for (const other of heldOut.slice(1)) yield [training[0], other, similarity];
}

/** Training rows with held-out rows, by rising distrust: equal, linked, or only of one family. */
function* leakingPairs(
  families: Copy[][],
  edited: Edited,
  { members, links, contained }: CopyPairs,
  threshold: number,
): Generator<Link> {
  const { splitOfRow } = edited.dataset;
  const between = (some: number[], others: number[], similarity: number): Generator<Link> =>
    across(
      some.filter((row) => splitOfRow[row] === 0 && !edited.isDropped(row)),
      others.filter((row) => splitOfRow[row] !== 0 && !edited.isDropped(row)),
      similarity,
    );
  for (const family of families) {
    const equals = new Map<number, number[]>();
    for (const { row, content } of family)
      if (!equals.get(content)?.push(row)) equals.set(content, [row]);
    for (const rows of equals.values()) yield* between(rows, rows, 1);
  }

  const near: Link[][] = [];
  for (const [a, b, similarity] of links) {
    if (similarity < threshold) break;
    const [first, second] = [members[a], members[b]];
    near.push([...between(first, second, similarity), ...between(second, first, similarity)]);
  }
  for (const [row, other, similarity] of contained)
    if (similarity >= threshold) near.push([...between([row], [other], similarity)]);
  yield* near.flat().sort((a, b) => b[2] - a[2]);

  for (const family of families) {
    const similarityOf = new Map(family.map(({ row, similarity }) => [row, similarity]));
    const rows = family.toSorted((a, b) => b.similarity - a.similarity).map(({ row }) => row);
    for (const [row, other] of between(rows, rows, 0))
      yield [row, other, Math.min(...[row, other].map((each) => similarityOf.get(each) ?? 0))];
  }
}

/** A leak for each training row with a held-out copy. Between them they name every such copy. */
export function leaksOf(
  families: Copy[][],
  edited: Edited,
  pairs: CopyPairs,
  threshold: number,
): Leak[] {
  const { splitOfRow } = edited.dataset;
  if (splitOfRow.every((split) => split === 0)) return [];
  const copyOf = ([, other, score]: Link): HeldOutCopy => {
    const split = splits[splitOfRow[other]] as Leak['split'];
    return { other, split, exact: score === 1, score };
  };
  const [found, leaks] = [
    [...leakingPairs(families, edited, pairs, threshold)],
    new Map<number, Leak>(),
  ];
  for (const link of found)
    if (!leaks.has(link[0])) leaks.set(link[0], { row: link[0], ...copyOf(link) });

  const named = new Set(Array.from(leaks.values(), ({ other }) => other));
  for (const link of found) {
    if (named.has(link[1])) continue;
    named.add(link[1]);
    ((leaks.get(link[0]) as Leak).further ??= []).push(copyOf(link));
  }
  return [...leaks.values()].sort((a, b) => b.score - a.score || a.row - b.row);
}
