/** What the curator's edits mean for the findings of one list. */
import { heldOutCopies } from '../../protocol/audit/audit.ts';
import type { DatasetSummary } from '../../protocol/dataset/dataset.ts';
import { DROPPED, KEPT, RELABELLED, UNTOUCHED } from '../../protocol/dataset/edits.ts';
import type { EditedBoxes } from '../../protocol/dataset/edits.ts';
import { isOfBoxes, openBoxes } from '../boxes/flagged-boxes.ts';
import type { RowLabels } from '../labels/row-labels.ts';
import type { KeptIn, ReviewList } from '../state/screens/review.ts';
import type { Finding } from './listing.ts';

export interface Verdicts extends RowLabels {
  states: Uint8Array;
  /** Where the rows are pictures with boxes. */
  boxes?: EditedBoxes;
  isDropped(row: number): boolean;
  /** Whether the curator has kept the row in spite of what this list finds. */
  isKept(row: number): boolean;
  /** Whether the curator has given the row its label, or has found that label right. */
  isVouchedFor(row: number): boolean;
}

/**
 * Keeping a row answers only the list in which it was kept. A row that was kept outside the lists
 * of findings, as by an import, counts as kept in all of them but the leaks.
 */
export function verdictsIn(
  list: ReviewList,
  { labels, classes, values, edits: { states, boxes } }: RowLabels & Pick<DatasetSummary, 'edits'>,
  keptIn: KeptIn,
): Verdicts {
  const [here, forLabel] = [new Set(keptIn[list]), new Set(keptIn.label)];
  const inSomeList = new Set(Object.values(keptIn).flat());
  const isKeptOutside = (row: number): boolean => states[row] === KEPT && !inSomeList.has(row);
  const isAmong = (rows: Set<number>, row: number): boolean =>
    rows.has(row) && (states[row] === KEPT || states[row] === RELABELLED);
  return {
    labels,
    classes,
    values,
    states,
    boxes: values && boxes,
    isDropped: (row) => states[row] === DROPPED,
    isKept: (row) => isAmong(here, row) || (list !== 'leak' && isKeptOutside(row)),
    isVouchedFor: (row) =>
      states[row] === RELABELLED || isAmong(forLabel, row) || isKeptOutside(row),
  };
}

/**
 * The held-out rows that have an equal which is still there. Each leak names only some of its
 * held-out copies, so dropping those may leave another that a different leak names.
 */
function withEqualLeft(findings: Map<number, Finding>, { isDropped }: Verdicts): Set<number> {
  const found = new Set<number>();
  for (const finding of findings.values()) {
    if (finding.kind !== 'leak') break;
    const equals = heldOutCopies(finding).flatMap(({ other, exact }) => (exact ? other : []));
    if (!equals.every(isDropped)) for (const other of equals) found.add(other);
  }
  return found;
}

/** A finding is open until its cause is gone, or the curator keeps the row in its list. */
export function openFindings(
  findings: Map<number, Finding>,
  verdicts: Verdicts,
): (row: number) => boolean {
  const { states, isDropped, isKept, isVouchedFor } = verdicts;
  const [copiesLeft, stillLeaked] = [new Map<Finding, number>(), withEqualLeft(findings, verdicts)];
  return (row) => {
    if (isDropped(row) || isKept(row)) return false;
    const finding = findings.get(row);
    // An edit to one of a picture's boxes says nothing of the others.
    if (isOfBoxes(finding)) return openBoxes(finding, verdicts).length > 0;
    switch (finding?.kind) {
      case 'leak':
        return heldOutCopies(finding).some(
          ({ other }) => !isDropped(other) || stillLeaked.has(other),
        );
      case 'duplicate': {
        const left =
          copiesLeft.get(finding) ?? finding.rows.filter((copy) => !isDropped(copy)).length;
        copiesLeft.set(finding, left);
        return left > 1;
      }
      case 'outlier':
      case 'bad-picture':
        return true;
      case 'label':
        return !isVouchedFor(row);
      default:
        return states[row] === UNTOUCHED;
    }
  };
}
