import type { ReactElement, ReactNode } from 'react';
import { flawTitles } from '../../protocol/audit/audit.ts';
import type { Edit } from '../../protocol/dataset/edits.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { ClassPicker } from '../edits/ClassPicker.tsx';
import type { Cursor } from '../edits/cursor.ts';
import { ClearFilters } from '../grid/ClearFilters.tsx';
import { Rows } from '../grid/Rows.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { giveVerdict, useReview, type ReviewList } from '../state/screens/review.ts';
import { useFilter } from '../state/view/masks.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { ClassName } from '../ui/ClassName.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { keptCopy, proposal, type Finding } from './listing.ts';

export interface Shown {
  rows: Int32Array;
  findings: Map<number, Finding>;
  /** Whether a row's finding still needs a verdict. */
  isOpen(row: number): boolean;
  cursor: Cursor;
}

const noteTitles: Partial<Record<ReviewList, string>> = {
  label: 'Suggestion',
  duplicate: 'Group',
  leak: 'Copy of',
  'bad-picture': 'Flaw',
};

function noteOn(finding: Finding | undefined): ReactNode {
  if (finding?.kind === 'label')
    return (
      <>
        → <ClassName label={finding.suggested} />
      </>
    );
  if (finding?.kind === 'leak') return `${finding.split} ${finding.other}`;
  if (finding?.kind === 'bad-picture') return flawTitles[finding.reason];
  if (finding?.kind !== 'duplicate') return null;
  const name = `#${finding.number}`;
  return finding.conflict ? <span className="table-reason clipped">{name} conflict</span> : name;
}

function isEmptyEdit(edit: Edit): boolean {
  return Object.values(edit).every(({ length }) => length === 0);
}

/** Says which groups Accept all leaves alone. */
function Undecided({ rows, findings, isOpen }: Shown): ReactElement | null {
  const { states } = useSummary().edits;
  const groups = [...new Set(Array.from(rows.filter(isOpen), (row) => findings.get(row)))];
  const { length } = groups.filter(
    (group) => group?.kind === 'duplicate' && keptCopy(group, states) === undefined,
  );
  if (length === 0) return null;
  return (
    <Notice>
      {counted(length, 'group needs', 'groups need')} your choice, as nothing tells which label is
      right. Accept the copy to keep; Accept all passes over {length === 1 ? 'it' : 'them'}.
    </Notice>
  );
}

/** Acts on the listed findings that have no verdict yet, or on all rows of the other lists. */
function BulkActions({ rows, findings, isOpen }: Shown): ReactElement {
  const [summary, list, filter] = [
    useSummary(),
    useReview((review) => review.list),
    useFilter('none'),
  ];
  const open = findings.size > 0 ? rows.filter(isOpen) : rows;
  const apply = (edit: Edit): void => void (isEmptyEdit(edit) || giveVerdict(edit));
  if (list === 'any' && !filter)
    return <span className="muted">Lasso, search or filter to act on many rows at once.</span>;
  const button = (title: string, key: string, editOf: (some: number[]) => Edit): ReactElement => (
    <ActionButton
      bare
      action={{
        title: `${title} all`,
        keys: [`Shift+${key}`],
        disabled: open.length === 0,
        run: () => apply(editOf([...open])),
      }}
    />
  );
  const relabel = (label: string): void =>
    void (open.length > 0 && apply({ relabel: [{ rows: [...open], label, origin: 'curator' }] }));
  return (
    <>
      <span className="numeric clipped" data-testid="bulk-count">
        <strong>{formatCount(open.length)}</strong> {findings.size > 0 ? 'to review' : 'listed'}
      </span>
      <ClearFilters />
      <span className="spacer" />
      {findings.size > 0 && button('Accept', 'A', (some) => proposal(some, findings, summary))}
      {list === 'edited'
        ? button('Restore', 'U', (restore) => ({ restore }))
        : button('Keep', 'K', (keep) => ({ keep }))}
      {button('Drop', 'D', (drop) => ({ drop }))}
      <ClassPicker brief focusKey="Shift+R" prompt="Relabel all" onPick={relabel} />
    </>
  );
}

export function FindingList(shown: Shown): ReactElement {
  const { rows, findings, cursor } = shown;
  const [{ list, audit }, job, filter] = [useReview(), useJob('audit'), useFilter('none')];
  const title = noteTitles[list];
  const note = title ? { title, of: (row: number) => noteOn(findings.get(row)) } : undefined;
  const { training } = useSummary();
  const unjudged = audit?.labels.predictability ? 'Cannot tell which are wrong.' : 'Not checked.';
  const checked =
    list === 'leak' && !training
      ? 'Not checked: there is no validation or test split.'
      : list === 'label' && audit?.labels.evidence === 'none'
        ? unjudged
        : 'None found.';
  const none = list === 'edited' ? 'No row has been edited.' : audit ? checked : 'Not checked.';
  return (
    <section className="grid-panel" aria-label="Rows">
      {rows.length > 0 ? (
        <>
          <div className="row grid-bar">
            <BulkActions {...shown} />
          </div>
          {list === 'duplicate' && <Undecided {...shown} />}
          <Rows key={list} rows={rows} cursor={cursor.row} note={note} onChoose={cursor.moveTo} />
        </>
      ) : (
        <div className="placeholder">
          {job ? <JobProgress job={job} /> : filter ? 'None passes the filters.' : none}
          <ClearFilters />
        </div>
      )}
    </section>
  );
}
