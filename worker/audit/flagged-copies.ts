import type { Copies } from '../../protocol/audit/audit.ts';
import type { LabelIssue } from '../../protocol/audit/label-audit.ts';
import { UNTOUCHED } from '../../protocol/dataset/edits.ts';

/**
 * The neighbours choose among conflicting copies, and the check of labels may disagree with them.
 * A copy whose label looks wrong never wins unasked: its group is left for the curator to decide.
 */
export function withFlaggedUndecided(
  copies: Copies,
  issues: LabelIssue[],
  states: Uint8Array,
): Copies {
  const flagged = new Set(issues.map(({ row }) => row).filter((row) => states[row] === UNTOUCHED));
  const duplicates = copies.duplicates.map((group) =>
    group.conflict && flagged.has(group.rows[0]) ? { ...group, undecided: true as const } : group,
  );
  return { ...copies, duplicates };
}
