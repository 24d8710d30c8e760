import { ArrowRight } from 'lucide-react';
import type { ReactElement } from 'react';
import { heldOutCopies, type BadPicture } from '../../protocol/audit/audit.ts';
import { rowStates, UNTOUCHED, type Edit } from '../../protocol/dataset/edits.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { Neighbours, RowCards } from '../detail/RowCards.tsx';
import { useDetail } from '../detail/use-detail.ts';
import { ClassPicker } from '../edits/ClassPicker.tsx';
import { RowInFull } from '../edits/RowInFull.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { giveVerdict } from '../state/screens/review.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { ClassName } from '../ui/ClassName.tsx';
import { formatChance } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import type { Shown } from './FindingList.tsx';
import { keptCopy, proposal, type Finding } from './listing.ts';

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

function remarkOn(finding: Finding | undefined, row: number, states: Uint8Array): string {
  switch (finding?.kind) {
    case 'duplicate': {
      const copies = counted(
        finding.rows.length,
        `${finding.exact ? 'exact' : 'near'} copy`,
        `${finding.exact ? 'exact' : 'near'} copies`,
      );
      const [stays, best] = [keptCopy(finding, states, row), keptCopy(finding, states)];
      const nameOf = (each?: number): string => (each === row ? 'this one' : `row ${each}`);
      const evidence =
        best === undefined
          ? 'Nothing tells which is right'
          : `The label to trust is that of ${nameOf(best)}`;
      const conflict = finding.conflict ? `, whose labels conflict. ${evidence}` : '';
      const action =
        stays === undefined ? '' : ` Accept keeps ${nameOf(stays)} and drops the others.`;
      return `One of ${copies}${conflict}.${action}`;
    }
    case 'outlier':
      return 'Far from every other row. That may be a fault, or just rare. Accept drops it.';
    case 'leak':
      return `${finding.exact ? 'The same as' : 'A near or partial copy of'} a ${finding.split} row, which flatters your accuracy. Accept drops it.`;
    case 'bad-picture':
      return `${flawOf(finding)}. Accept drops it.`;
    default:
      return '';
  }
}

/** The label as it stands, and what has been or might be made of it. */
function Verdict({ row, finding }: { row: number; finding: Finding | undefined }): ReactElement {
  const { labels, sourceLabels, edits } = useSummary();
  const state = rowStates[edits.states[row]];
  const proposed = finding?.kind === 'label' && state === 'untouched' ? finding : undefined;
  const changed = labels[row] !== sourceLabels[row];
  return (
    <div className="row finding" data-testid="verdict">
      <ClassName wraps label={proposed ? labels[row] : sourceLabels[row]} />
      {(proposed ?? changed) && (
        <>
          <ArrowRight aria-label="to" />
          <ClassName wraps label={proposed?.suggested ?? labels[row]} />
        </>
      )}
      <span className="spacer" />
      <strong className="numeric">
        {proposed ? formatChance(proposed.probability) : state !== 'untouched' && state}
      </strong>
    </div>
  );
}

function Case({ row, rows, findings, isOpen, cursor }: Shown & { row: number }): ReactElement {
  const [summary, detail, finding] = [useSummary(), useDetail(row), findings.get(row)];
  const { states } = summary.edits;
  const decide = (edit: Edit, isAccepted = false): void => {
    giveVerdict(edit);
    // Accepting settles a whole group, with the copy that stays.
    const settled = new Set(finding?.kind === 'duplicate' && isAccepted ? finding.rows : edit.drop);
    cursor.advance((other) => (!finding || isOpen(other)) && !settled.has(other));
  };
  const button = (title: string, key: string, editOf: () => Edit): ReactElement => (
    <ActionButton
      primary={title === 'Accept'}
      action={{ title, keys: [key], run: () => decide(editOf(), title === 'Accept') }}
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
  const remark = remarkOn(finding, row, states);
  const place = `${formatCount(cursor.position + 1)} of ${formatCount(rows.length)}`;
  return (
    <>
      <Section title={`Row ${row}`} aside={<span className="caption numeric">← {place} →</span>}>
        <RowInFull detail={detail} />
        <Verdict row={row} finding={finding} />
        {remark && <p className="small muted">{remark}</p>}
        <div className="row verdicts">
          {finding && button('Accept', 'A', () => proposal([row], findings, summary, row))}
          {button('Keep', 'K', () => ({ keep: [row] }))}
          {button('Drop', 'D', () => ({ drop: [row] }))}
          {states[row] !== UNTOUCHED && button('Restore', 'U', () => ({ restore: [row] }))}
        </div>
        <ClassPicker
          brief
          focusKey="R"
          prompt="Relabel"
          onPick={(label) => decide({ relabel: [{ rows: [row], label, origin: 'curator' }] })}
        />
      </Section>
      <div className="section">
        <RowCards title="Copies" rows={copies} />
        {detail && <Neighbours detail={detail} />}
      </div>
    </>
  );
}

export function CasePanel(shown: Shown): ReactElement {
  const { row } = shown.cursor;
  if (row !== undefined) return <Case {...shown} row={row} />;
  return <p className="placeholder">The row under review shows here, beside its neighbours.</p>;
}
