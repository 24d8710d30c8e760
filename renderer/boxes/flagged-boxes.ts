/** The findings on a picture that are about some of its boxes, and what can be done with them. */
import type { Audit } from '../../protocol/audit/audit.ts';
import type { Confusion, LabelIssue } from '../../protocol/audit/label-audit.ts';
import type { BadBox } from '../../protocol/dataset/boxes.ts';
import type { ClassCount } from '../../protocol/dataset/dataset.ts';
import { DROPPED, UNTOUCHED } from '../../protocol/dataset/edits.ts';
import type { BoxChange, BoxEdit, Edit, EditedBoxes } from '../../protocol/dataset/edits.ts';

/** All of one picture's bad boxes. */
export interface BadBoxes {
  row: number;
  flaws: BadBox[];
}

export type BoxFinding =
  | ({ kind: 'label' } & LabelIssue & Required<Pick<LabelIssue, 'boxes'>>)
  | ({ kind: 'bad-box' } & BadBoxes);

export type FlaggedBox = { row: number; box: number } & (
  { kind: 'label'; suggested: number; score: number } | ({ kind: 'bad-box' } & BadBox)
);

export interface BoxVerdicts {
  classes: ClassCount[];
  boxes?: EditedBoxes;
}

export function byPicture(badBoxes: BadBox[]): BadBoxes[] {
  const pictures = new Map<number, BadBox[]>();
  for (const flaw of badBoxes)
    if (!pictures.get(flaw.row)?.push(flaw)) pictures.set(flaw.row, [flaw]);
  return Array.from(pictures, ([row, flaws]) => ({ row, flaws }));
}

/** The audit with only those boxes flagged that had the one class, and look like the other. */
export function withBoxesOf(
  pair: Confusion | null,
  audit: Audit & { givenBoxes?: EditedBoxes },
): Audit {
  const { givenBoxes: given, labels } = audit;
  if (!pair || !given) return audit;
  const issues = labels.issues.flatMap((issue) => {
    const boxes = (issue.boxes ?? []).filter(
      ({ box, suggested }) =>
        suggested === pair.actual && given.labels[given.starts[issue.row] + box] === pair.given,
    );
    return boxes.length > 0 ? { ...issue, boxes } : [];
  });
  return { ...audit, labels: { ...labels, issues } };
}

export function isOfBoxes(finding: { kind: string } | undefined): finding is BoxFinding {
  return finding?.kind === 'bad-box' || (finding?.kind === 'label' && 'boxes' in finding);
}

/** Those that still need a verdict. A doubled box needs none once either of the two is dropped. */
export function openBoxes(finding: BoxFinding, { boxes }: BoxVerdicts): FlaggedBox[] {
  const { row } = finding;
  const stateOf = (box: number): number | undefined => boxes?.states[boxes.starts[row] + box];
  if (finding.kind === 'bad-box') {
    return finding.flaws
      .filter(({ box, other = box }) => stateOf(box) !== DROPPED && stateOf(other) !== DROPPED)
      .map((flaw) => ({ kind: 'bad-box', ...flaw }));
  }
  // Merging two classes may have given a box the suggested one.
  const lacks = (box: number, label: number): boolean =>
    boxes?.labels[boxes.starts[row] + box] !== label;
  return finding.boxes
    .filter(({ box, suggested }) => stateOf(box) === UNTOUCHED && lacks(box, suggested))
    .map((fault) => ({ kind: 'label', row, ...fault }));
}

/** Such a box mostly holds an object that the picture's edge cuts off, and is worth keeping. */
export function isCutOff(flagged: FlaggedBox): boolean {
  return flagged.kind === 'bad-box' && flagged.flaw === 'out-of-bounds' && !flagged.isOutside;
}

/** Whether accepting leaves it to the curator. Of two boxes with two classes, either may be right. */
export function needsChoice(flagged: FlaggedBox, { boxes }: BoxVerdicts): boolean {
  if (flagged.kind === 'label' || flagged.other === undefined) return isCutOff(flagged);
  const labels = boxes?.labels.subarray(boxes.starts[flagged.row]);
  return labels?.[flagged.box] !== labels?.[flagged.other];
}

/** The positions to mark in the picture. The box that a doubled one repeats is among them. */
export function positionsOf(flagged: FlaggedBox[]): number[] {
  return flagged.flatMap((each) =>
    each.kind === 'bad-box' && each.other !== undefined ? [each.box, each.other] : each.box,
  );
}

/** A box with two flaws is changed once. */
export function changeAll(flagged: FlaggedBox[], change: BoxChange): BoxEdit[] {
  const edits = flagged.map(({ row, box }) => [`${row} ${box}`, { row, box, ...change }] as const);
  return [...new Map(edits).values()];
}

/** To keep a box vouches for its class. A bad box says nothing of that, so its picture is kept. */
export function keeping(flagged: FlaggedBox[]): Edit {
  if (flagged.at(0)?.kind === 'label') return { boxes: changeAll(flagged, { change: 'keep' }) };
  return { keep: [...new Set(flagged.map(({ row }) => row))] };
}

/** Gives each box its suggested class, and drops the bad ones whose loss costs nothing. */
export function accepted(flagged: FlaggedBox[], verdicts: BoxVerdicts): BoxEdit[] {
  const relabelled = flagged.flatMap((each) => {
    // A class that an edit made is gone again if that edit has since been undone.
    const label = each.kind === 'label' ? verdicts.classes.at(each.suggested)?.name : undefined;
    return label ? changeAll([each], { change: 'relabel', label, origin: 'suggestion' }) : [];
  });
  const faulty = flagged.filter((each) => each.kind === 'bad-box' && !needsChoice(each, verdicts));
  return [...relabelled, ...changeAll(faulty, { change: 'drop' })];
}
