import type { DuplicateGroup } from '../../protocol/audit/audit.ts';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { KEPT, UNTOUCHED } from '../../protocol/dataset/edits.ts';
import type { Edited } from '../features/edited.ts';
import type { Copy } from './copy-families.ts';
import type { CopyPairs } from './copy-pairs.ts';

/** Neighbours settle a conflict if `share` of them have one label, and it beats the rest by `odds`. */
const VOTE = { share: 0.4, fewest: 3, odds: 3 };

/** Of the copies' labels, the one that the curator has vouched for, or that the neighbours bear out. */
function trustedLabel(
  copies: Copy[],
  edited: Edited,
  { rowsAround, tooFewDimensions }: CopyPairs,
): number | undefined {
  const [{ ofRow }, { states }] = [edited.dataset.labels, edited.overlay];
  const labelled = copies.filter(({ row }) => ofRow[row] !== UNLABELLED);
  const labelsOf = (some: Copy[]): number[] => [...new Set(some.map(({ row }) => ofRow[row]))];
  const vouched = labelsOf(labelled.filter(({ row }) => states[row] !== UNTOUCHED));
  if (vouched.length > 0) return vouched.length === 1 ? vouched[0] : undefined;
  // Rows that are equal by chance may rightly differ in their labels.
  if (tooFewDimensions) return undefined;
  // Neighbours can vote only on a class.
  if (edited.whole.target.values) return undefined;

  const votes = rowsAround(copies.map(({ row }) => row)).filter(
    (row) => ofRow[row] !== UNLABELLED && !edited.isDropped(row),
  );
  const [first, second] = labelsOf(labelled)
    .map((label) => {
      const count = votes.filter((row) => ofRow[row] === label).length;
      // A large class has neighbours everywhere.
      return { label, count, strength: (count + 0.5) / edited.whole.target.members[label].length };
    })
    .sort((a, b) => b.strength - a.strength);
  const isClear =
    first.count >= Math.max(VOTE.fewest, VOTE.share * votes.length) &&
    first.strength >= VOTE.odds * second.strength;
  return isClear ? first.label : undefined;
}

function groupOf(copies: Copy[], edited: Edited, pairs: CopyPairs): DuplicateGroup {
  const [{ ofRow }, { states }] = [edited.dataset.labels, edited.overlay];
  const labels = new Set(copies.map(({ row }) => ofRow[row]));
  labels.delete(UNLABELLED);
  const conflict = labels.size > 1;
  const trusted = conflict ? trustedLabel(copies, edited, pairs) : [...labels].at(0);

  const areaOf = ({ point }: Copy): number => pairs.areas?.[point] ?? 0;
  const isBetter = (a: Copy, b: Copy): boolean =>
    (Number(ofRow[a.row] === trusted) - Number(ofRow[b.row] === trusted) ||
      Number(states[a.row] !== UNTOUCHED) - Number(states[b.row] !== UNTOUCHED) ||
      areaOf(a) - areaOf(b)) > 0;
  const best = copies.reduce((stays, copy) => (isBetter(copy, stays) ? copy : stays));
  const ordered = [best, ...copies.filter((copy) => copy !== best)];

  const counts = new Map<number, number>();
  for (const { content } of copies) counts.set(content, (counts.get(content) ?? 0) + 1);
  return {
    rows: ordered.map(({ row }) => row),
    scores: ordered.map(({ content, similarity }) => (counts.get(content) === 1 ? similarity : 1)),
    exact: counts.size === 1,
    conflict,
    ...(conflict && trusted === undefined && { undecided: true }),
  };
}

function worseGroupFirst(a: DuplicateGroup, b: DuplicateGroup): number {
  const best = ({ scores }: DuplicateGroup): number => scores.reduce((x, y) => Math.max(x, y));
  return (
    Number(b.conflict) - Number(a.conflict) ||
    best(b) - best(a) ||
    b.rows.length - a.rows.length ||
    a.rows[0] - b.rows[0]
  );
}

/** The groups among the training rows that the curator has not settled, conflicts first. */
export function duplicatesOf(
  families: Copy[][],
  edited: Edited,
  pairs: CopyPairs,
): DuplicateGroup[] {
  const [{ splitOfRow }, { states }] = [edited.dataset, edited.overlay];
  // Correcting the labels of copies says nothing about keeping them all.
  const isOpen = (copies: Copy[]): boolean =>
    copies.some(({ row }) => states[row] === UNTOUCHED) ||
    copies.every(({ row }) => states[row] !== KEPT);
  return families
    .map((family) => family.filter(({ row }) => splitOfRow[row] === 0 && !edited.isDropped(row)))
    .filter((copies) => copies.length > 1 && isOpen(copies))
    .map((copies) => groupOf(copies, edited, pairs))
    .sort(worseGroupFirst);
}
