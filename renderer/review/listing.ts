import { heldOutCopies } from '../../protocol/audit/audit.ts';
import type {
  Audit,
  BadPicture,
  DuplicateGroup,
  EdgePairs,
  Leak,
  Outlier,
} from '../../protocol/audit/audit.ts';
import type { Confusion, LabelIssue } from '../../protocol/audit/label-audit.ts';
import type { DatasetSummary } from '../../protocol/dataset/dataset.ts';
import { DROPPED, KEPT, RELABELLED, UNTOUCHED, type Edit } from '../../protocol/dataset/edits.ts';
import type { ReviewList } from '../state/screens/review.ts';

export type Finding =
  | ({ kind: 'label' } & LabelIssue)
  | ({ kind: 'duplicate'; number: number } & DuplicateGroup)
  | ({ kind: 'outlier' } & Outlier)
  | ({ kind: 'leak' } & Leak)
  | ({ kind: 'bad-picture' } & BadPicture);

/** The findings of one kind by row, worst first. A group's rows stand together. */
export function findingsOf(audit: Audit | null, list: ReviewList): Map<number, Finding> {
  if (!audit || list === 'any' || list === 'edited') return new Map();
  if (list === 'duplicate') {
    return new Map(
      audit.duplicates.flatMap((group, at) => {
        const finding = { kind: list, number: at + 1, ...group };
        return group.rows.map((row) => [row, finding]);
      }),
    );
  }
  const found = {
    label: audit.labels.issues,
    outlier: audit.outliers,
    leak: audit.leaks,
    'bad-picture': audit.badPictures ?? [],
  }[list];
  return new Map(found.map((each) => [each.row, { kind: list, ...each } as Finding]));
}

export function rowsOf(
  list: ReviewList,
  findings: Map<number, Finding>,
  states: Uint8Array,
): Int32Array {
  if (list !== 'any' && list !== 'edited') return Int32Array.from(findings.keys());
  const rows = new Int32Array(states.length).map((_, row) => row);
  return list === 'any' ? rows : rows.filter((row) => states[row] !== UNTOUCHED);
}

export function isOfPair(finding: Finding | undefined, given: number, pair: Confusion): boolean {
  return finding?.kind === 'label' && given === pair.given && finding.suggested === pair.actual;
}

/** Undefined unless this is a list of copies, with some pair that is not exact. */
export function edgePairsOf(audit: Audit | null, list: ReviewList): EdgePairs | undefined {
  const pairs = list === 'duplicate' || list === 'leak' ? audit?.edgePairs[list] : undefined;
  return pairs && pairs.inside.length + pairs.outside.length > 0 ? pairs : undefined;
}

/**
 * Tells which findings still need a verdict. Correcting a label settles no copy and no bad picture,
 * and a leak stays open until one of its rows is dropped or it is among the `keptHere`.
 */
export function openFindings(
  findings: Map<number, Finding>,
  states: Uint8Array,
  keptHere: number[] = [],
): (row: number) => boolean {
  const [kept, remaining] = [new Set(keptHere), new Map<Finding, number[]>()];
  const isThere = (row: number): boolean => states[row] !== DROPPED;
  return (row) => {
    const finding = findings.get(row);
    if (!isThere(row) || (kept.has(row) && states[row] !== UNTOUCHED)) return false;
    if (finding?.kind === 'leak') return heldOutCopies(finding).some(({ other }) => isThere(other));
    if (finding?.kind === 'bad-picture') return states[row] !== KEPT;
    if (finding?.kind !== 'duplicate') return states[row] === UNTOUCHED;
    const rows = remaining.get(finding) ?? finding.rows.filter(isThere);
    remaining.set(finding, rows);
    if (rows.length < 2) return false;
    return states[row] === UNTOUCHED || rows.every((each) => states[each] !== KEPT);
  };
}

/**
 * The copy that accepting keeps: one that the curator has vouched for, or else the `chosen` one, or
 * else the group's best. Undefined where the labels conflict and nothing tells which is right.
 */
export function keptCopy(
  { rows, undecided }: DuplicateGroup,
  states: Uint8Array,
  chosen?: number,
): number | undefined {
  const all = (chosen === undefined ? rows : [chosen, ...rows]).filter(
    (row) => states[row] !== DROPPED,
  );
  const vouched = all.find((row) => [KEPT, RELABELLED].includes(states[row]));
  return vouched ?? (undecided && chosen === undefined ? undefined : all.at(0));
}

/**
 * What the findings on these rows propose: the suggested label, one row of each group of copies,
 * and no outlier, leak or bad picture. `chosen` is the row on show, where only that is accepted.
 */
export function proposal(
  rows: Iterable<number>,
  findings: Map<number, Finding>,
  { classes, edits }: Pick<DatasetSummary, 'classes' | 'edits'>,
  chosen?: number,
): Edit {
  const [drop, byLabel] = [[] as number[], new Map<string, number[]>()];
  const settled = new Set<Finding>();
  for (const row of rows) {
    const finding = findings.get(row);
    if (!finding || settled.has(finding)) continue;
    settled.add(finding);
    if (finding.kind === 'label') {
      // A class that an edit made is gone again if that edit has since been undone.
      const name = classes.at(finding.suggested)?.name;
      if (name === undefined) continue;
      if (!byLabel.has(name)) byLabel.set(name, []);
      byLabel.get(name)?.push(row);
    } else if (finding.kind === 'duplicate') {
      // The copy that stays is not marked as kept, which would hide its other findings.
      const stays = keptCopy(finding, edits.states, chosen);
      for (const other of stays === undefined ? [] : finding.rows)
        if (other !== stays && ![KEPT, DROPPED].includes(edits.states[other])) drop.push(other);
    } else drop.push(row);
  }
  const relabel = Array.from(byLabel, ([label, some]) => ({
    rows: some,
    label,
    origin: 'suggestion' as const,
  }));
  return { drop, relabel };
}
