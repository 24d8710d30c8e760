/** The edit that accepting a finding makes. */
import type { DuplicateGroup } from '../../protocol/audit/audit.ts';
import { RELABELLED, type Edit } from '../../protocol/dataset/edits.ts';
import { hasLabel, isSameLabel } from '../labels/row-labels.ts';
import type { Finding } from './listing.ts';
import type { Verdicts } from './verdicts.ts';

/** Whether these rows of a group now have more than one label between them. */
export function haveConflict(group: DuplicateGroup, rows: number[], verdicts: Verdicts): boolean {
  // The check lets numbers differ a little, and boxes come in any order.
  const isAsChecked = rows.every((row) => verdicts.states[row] !== RELABELLED);
  if (verdicts.values && !group.conflict && isAsChecked) return false;
  const labelled = rows.filter((row) => hasLabel(verdicts, row) && !verdicts.isDropped(row));
  return labelled.some((row) => !isSameLabel(verdicts, verdicts, row, labelled[0]));
}

/**
 * The copy that accepting keeps: one that the curator has kept or labelled, or else the `chosen`
 * one, or else the group's best. Undefined where labels conflict and nothing tells which is right.
 */
export function keptCopy(
  group: DuplicateGroup,
  verdicts: Verdicts,
  chosen?: number,
): number | undefined {
  const [{ rows, undecided }, { isDropped, isKept, isVouchedFor }] = [group, verdicts];
  const left = rows.filter((row) => !isDropped(row));
  const own = [...left.filter(isKept), ...left.filter(isVouchedFor)];
  if (chosen !== undefined && (own.length > 0 ? own : left).includes(chosen)) return chosen;
  if (own.length > 0) return haveConflict(group, own, verdicts) ? undefined : own[0];
  if (!haveConflict(group, left, verdicts))
    return left.find((row) => hasLabel(verdicts, row)) ?? left.at(0);
  // The check put a copy with the trusted label first, but that one may since have been dropped.
  return undecided ? undefined : left.find((row) => isSameLabel(verdicts, verdicts, row, rows[0]));
}

/**
 * What the findings on these rows propose: the suggested label, one row of each group of copies,
 * and no outlier, leak or bad picture. It never brings a dropped row back. `chosen` is the row on
 * show, where only that is accepted.
 */
export function proposal(
  rows: Iterable<number>,
  findings: Map<number, Finding>,
  verdicts: Verdicts,
  chosen?: number,
): Edit {
  const { classes, isDropped, isKept } = verdicts;
  const [drop, byLabel] = [[] as number[], new Map<string, number[]>()];
  const settled = new Set<Finding>();
  for (const row of rows) {
    const finding = findings.get(row);
    if (!finding || settled.has(finding) || isDropped(row)) continue;
    settled.add(finding);
    if (finding.kind === 'label') {
      // A class that an edit made is gone again if that edit has since been undone.
      const name = finding.label ?? classes.at(finding.suggested)?.name;
      if (name === undefined) continue;
      if (!byLabel.has(name)) byLabel.set(name, []);
      byLabel.get(name)?.push(row);
    } else if (finding.kind === 'duplicate') {
      // The copy that stays is not marked as kept, which would hide its other findings.
      const stays = keptCopy(finding, verdicts, chosen);
      for (const other of stays === undefined ? [] : finding.rows)
        if (other !== stays && !isKept(other) && !isDropped(other)) drop.push(other);
    } else drop.push(row);
  }
  const relabel = Array.from(byLabel, ([label, some]) => ({
    rows: some,
    label,
    origin: 'suggestion' as const,
  }));
  return { drop, relabel };
}

/** How many rows, or boxes, an edit names. */
export function rowsIn(edit: Edit): number {
  const { restore = [], keep = [], relabel = [], drop = [], boxes = [] } = edit;
  const lists = [restore, keep, drop, boxes, ...relabel.map(({ rows }) => rows)];
  return lists.reduce((sum, rows) => sum + rows.length, 0);
}
