import type { DuplicateGroup } from '../../protocol/audit/audit.ts';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { KEPT, UNTOUCHED } from '../../protocol/dataset/edits.ts';
import type { LabelValues } from '../../protocol/dataset/tasks.ts';
import { labelValues } from '../dataset/label-values.ts';
import type { Edited } from '../features/edited.ts';
import type { Copy } from './copy-families.ts';
import type { CopyPairs } from './copy-pairs.ts';
import { conflictOf, hasConflict, type Conflict } from './label-conflicts.ts';

/** Neighbours settle a conflict if `share` of them have one label, and it beats the rest by `odds`. */
const VOTE = { share: 0.4, fewest: 3, odds: 3 };

/** The edited labels, by source row. */
interface Judged {
  edited: Edited;
  pairs: CopyPairs;
  values: LabelValues | undefined;
  conflicts: Conflict;
}

/** Of `rows`, one whose class most of the `voters` have. */
function byVote(rows: number[], voters: number[], { edited }: Judged): number | undefined {
  const { ofRow } = edited.dataset.labels;
  const [first, second] = [...new Set(rows.map((row) => ofRow[row]))]
    .map((label) => {
      const count = voters.filter((row) => ofRow[row] === label).length;
      // A large class has neighbours everywhere.
      return { label, count, strength: (count + 0.5) / edited.whole.target.members[label].length };
    })
    .sort((a, b) => b.strength - a.strength);
  const isClear =
    first.count >= Math.max(VOTE.fewest, VOTE.share * voters.length) &&
    first.strength >= VOTE.odds * second.strength;
  return isClear ? rows.find((row) => ofRow[row] === first.label) : undefined;
}

/** Of `rows`, one whose number or set far more of the `voters` agree with than with any that it contradicts. */
function byAgreement(
  rows: number[],
  voters: number[],
  { edited, conflicts }: Judged,
): number | undefined {
  const { ofRow } = edited.dataset.labels;
  const [first, ...others] = [
    ...new Map(rows.toReversed().map((row) => [ofRow[row], row])).values(),
  ]
    .map((row) => ({ row, count: voters.filter((voter) => !conflicts(row, voter)).length }))
    .sort((a, b) => b.count - a.count || a.row - b.row);
  const rival = others.find(({ row }) => conflicts(first.row, row));
  const isClear =
    first.count >= Math.max(VOTE.fewest, VOTE.share * voters.length) &&
    first.count >= VOTE.odds * ((rival?.count ?? 0) + 0.5);
  return isClear ? first.row : undefined;
}

/** Of the labelled copies, one that the curator has vouched for, or that the neighbours bear out. */
function trustedRow(labelled: number[], copies: Copy[], judged: Judged): number | undefined {
  const { edited, pairs, values, conflicts } = judged;
  const [{ ofRow }, { states }] = [edited.dataset.labels, edited.overlay];
  const vouched = labelled.filter((row) => states[row] !== UNTOUCHED);
  if (vouched.length > 0) return hasConflict(vouched, values, conflicts) ? undefined : vouched[0];
  // Rows that are equal by chance may rightly differ in their labels.
  if (pairs.tooFewDimensions) return undefined;
  const voters = pairs
    .rowsAround(copies.map(({ row }) => row))
    .filter((row) => ofRow[row] !== UNLABELLED && !edited.isDropped(row));
  return (values ? byAgreement : byVote)(labelled, voters, judged);
}

function groupOf(copies: Copy[], judged: Judged): DuplicateGroup {
  const { edited, pairs, values, conflicts } = judged;
  const [{ ofRow }, { states }] = [edited.dataset.labels, edited.overlay];
  const labelled = copies.map(({ row }) => row).filter((row) => ofRow[row] !== UNLABELLED);
  const conflict = hasConflict(labelled, values, conflicts);
  const trusted = conflict ? trustedRow(labelled, copies, judged) : labelled.at(0);
  const isTrusted = ({ row }: Copy): boolean =>
    trusted !== undefined && ofRow[row] !== UNLABELLED && !conflicts(row, trusted);

  const areaOf = ({ point }: Copy): number => pairs.areas?.[point] ?? 0;
  const isBetter = (a: Copy, b: Copy): boolean =>
    (Number(isTrusted(a)) - Number(isTrusted(b)) ||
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
  const values = labelValues(edited.dataset.task, edited.dataset.labels);
  const judged = {
    edited,
    pairs,
    values,
    conflicts: conflictOf(values, edited.dataset.labels.ofRow),
  };
  // Correcting the labels of copies says nothing about keeping them all.
  const isOpen = (copies: Copy[]): boolean =>
    copies.some(({ row }) => states[row] === UNTOUCHED) ||
    copies.every(({ row }) => states[row] !== KEPT);
  return families
    .map((family) => family.filter(({ row }) => splitOfRow[row] === 0 && !edited.isDropped(row)))
    .filter((copies) => copies.length > 1 && isOpen(copies))
    .map((copies) => groupOf(copies, judged))
    .sort(worseGroupFirst);
}
