import type {
  Audit,
  BadPicture,
  DuplicateGroup,
  EdgePairs,
  Leak,
  Outlier,
} from '../../protocol/audit/audit.ts';
import type { Confusion, LabelIssue } from '../../protocol/audit/label-audit.ts';
import { UNTOUCHED } from '../../protocol/dataset/edits.ts';
import { byPicture, type BadBoxes } from '../boxes/flagged-boxes.ts';
import type { ReviewList } from '../state/screens/review.ts';

export type Finding =
  | ({ kind: 'label' } & LabelIssue)
  | ({ kind: 'duplicate'; number: number } & DuplicateGroup)
  | ({ kind: 'outlier' } & Outlier)
  | ({ kind: 'leak' } & Leak)
  | ({ kind: 'bad-picture' } & BadPicture)
  | ({ kind: 'bad-box' } & BadBoxes);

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
    'bad-box': list === 'bad-box' ? byPicture(audit.badBoxes ?? []) : [],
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
  if (finding?.kind !== 'label') return false;
  if (!finding.tags) return given === pair.given && finding.suggested === pair.actual;
  return finding.tags.some(
    ({ label, fault }) => label === (fault === 'missing' ? pair.actual : pair.given),
  );
}

/** Undefined unless this is a list of copies, with some pair that is not exact. */
export function edgePairsOf(audit: Audit | null, list: ReviewList): EdgePairs | undefined {
  const pairs = list === 'duplicate' || list === 'leak' ? audit?.edgePairs[list] : undefined;
  return pairs && pairs.inside.length + pairs.outside.length > 0 ? pairs : undefined;
}
