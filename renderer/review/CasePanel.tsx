import type { ReactElement } from 'react';
import { heldOutCopies, type BadPicture, type DuplicateGroup } from '../../protocol/audit/audit.ts';
import { UNTOUCHED, type Edit } from '../../protocol/dataset/edits.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { Neighbours, RowCards } from '../detail/RowCards.tsx';
import { useDetail } from '../detail/use-detail.ts';
import { CursorPlace } from '../edits/CursorPlace.tsx';
import { LabelEditor } from '../edits/LabelEditor.tsx';
import { RowInFull } from '../edits/RowInFull.tsx';
import { useLabelWords } from '../labels/label-words.ts';
import { RowCurve } from '../recording/RowCurve.tsx';
import { giveVerdict } from '../state/screens/review.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { Section } from '../ui/Section.tsx';
import type { Finding } from './listing.ts';
import { PlausibleRange } from './PlausibleRange.tsx';
import { haveConflict, keptCopy, proposal, rowsIn } from './proposal.ts';
import type { Shown } from './shown.ts';
import { TagFaults } from './TagFaults.tsx';
import { Verdict } from './Verdict.tsx';
import type { Verdicts } from './verdicts.ts';

const MOST_COPIES = 24;

function flawOf({ reason, width, height }: BadPicture): string {
  return {
    blank: 'Blank, or nearly so',
    'odd-size': `At ${width} × ${height}, far from the usual size or shape`,
    dark: 'Much darker than the other pictures',
    'blown-out': 'Mostly blown out to white',
    blurry: 'Much blurrier than the other pictures',
  }[reason];
}

function remarkOnCopies(group: DuplicateGroup, row: number, verdicts: Verdicts): string {
  const left = group.rows.filter((copy) => !verdicts.isDropped(copy));
  if (left.length < 2) return 'You have dropped the other copies of this row.';
  const kind = group.exact ? 'exact' : 'near';
  const [stays, best] = [keptCopy(group, verdicts, row), keptCopy(group, verdicts)];
  const nameOf = (each: number): string => (each === row ? 'this one' : `row ${each}`);
  const evidence =
    best === undefined
      ? 'Nothing tells which is right'
      : `The label to trust is that of ${nameOf(best)}`;
  const conflict = haveConflict(group, left, verdicts)
    ? `, whose labels conflict. ${evidence}`
    : '';
  const extra = left.filter((copy) => copy !== stays && !verdicts.isKept(copy)).length;
  const action =
    stays === undefined || extra === 0
      ? ''
      : ` Accept keeps ${nameOf(stays)} and drops ${counted(extra, 'copy', 'copies')}.`;
  return `One of ${formatCount(left.length)} ${kind} copies${conflict}.${action}`;
}

function remarkOn(finding: Finding | undefined, row: number, verdicts: Verdicts): string {
  if (verdicts.isDropped(row))
    return 'You have dropped this row. Keeping, restoring or relabelling it brings it back.';
  switch (finding?.kind) {
    case 'duplicate':
      return remarkOnCopies(finding, row, verdicts);
    case 'outlier':
      return 'Far from every other row. That may be a fault, or just rare. Accept drops it.';
    case 'leak':
      return `${finding.exact ? 'The same as' : 'A near or partial copy of'} a ${finding.split} row, which flatters ${verdicts.values ? 'your results' : 'your accuracy'}. Accept drops it.`;
    case 'bad-picture':
      return `${flawOf(finding)}. Accept drops it.`;
    default:
      return '';
  }
}

function Case({ row, ...shown }: Shown & { row: number }): ReactElement {
  const { rows, findings, verdicts, isOpen, cursor } = shown;
  const [detail, finding, words] = [useDetail(row), findings.get(row), useLabelWords()];
  const proposed = finding?.kind === 'label' && isOpen(row) ? finding : undefined;
  // No verdict is given on a row that the curator cannot see yet.
  const isUnseen = detail.content === undefined;
  const decide = (edit: Edit): void => {
    giveVerdict(edit);
    // The engine has yet to answer. The last copy of a group must not be offered for dropping too.
    const dropped = new Set(edit.drop);
    const group = finding?.kind === 'duplicate' ? finding.rows : [];
    const left = group.filter((copy) => !dropped.has(copy) && !verdicts.isDropped(copy));
    const settled = left.length === 1 ? dropped.add(left[0]) : dropped;
    cursor.advance((other) => (findings.size === 0 || isOpen(other)) && !settled.has(other));
  };
  const button = (title: string, key: string, edit: Edit): ReactElement => (
    <ActionButton
      primary={title === 'Accept'}
      action={{
        title,
        keys: [key],
        disabled: isUnseen || rowsIn(edit) === 0,
        run: () => decide(edit),
      }}
    />
  );
  const copies =
    finding?.kind === 'duplicate'
      ? finding.rows.filter((other) => other !== row).slice(0, MOST_COPIES)
      : finding?.kind === 'leak'
        ? heldOutCopies(finding)
            .slice(0, MOST_COPIES)
            .map(({ other }) => other)
        : [];
  const remark = remarkOn(finding, row, verdicts);
  const place = <CursorPlace cursor={cursor} count={rows.length} within="list" />;
  return (
    <>
      <Section title={`Row ${row}`} aside={place}>
        <RowInFull detail={detail} />
        <Verdict row={row} proposed={proposed} />
        {proposed?.tags && <TagFaults tags={proposed.tags} />}
        {proposed?.plausible && (
          <PlausibleRange
            row={row}
            suggested={Number(proposed.label)}
            plausible={proposed.plausible}
            neighbours={detail.neighbours?.map((near) => near.row) ?? []}
          />
        )}
        {remark && <p className="small muted">{remark}</p>}
        <div className="row verdicts">
          {finding && button('Accept', 'A', proposal([row], findings, verdicts, row))}
          {button('Keep', 'K', { keep: [row] })}
          {button(verdicts.boxes ? 'Drop picture' : 'Drop', 'D', {
            drop: verdicts.isDropped(row) ? [] : [row],
          })}
          {verdicts.states[row] !== UNTOUCHED && button('Restore', 'U', { restore: [row] })}
        </div>
        <LabelEditor
          brief
          rows={[row]}
          focusKey="R"
          prompt={words.prompt}
          guesses={proposed?.tags}
          disabled={isUnseen}
          onRelabel={(relabel) => decide({ relabel })}
        />
      </Section>
      <div className="section related-rows">
        <RowCards title="Copies" rows={copies} />
        <RowCurve row={row} />
        <Neighbours detail={detail} />
      </div>
    </>
  );
}

export function CasePanel(shown: Shown): ReactElement {
  const { row } = shown.cursor;
  if (row !== undefined) return <Case {...shown} row={row} />;
  return <p className="placeholder">The row under review shows here, beside its neighbours.</p>;
}
