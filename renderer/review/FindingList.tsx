import type { ReactElement, ReactNode } from 'react';
import { flawTitles } from '../../protocol/audit/audit.ts';
import { counted } from '../../protocol/words.ts';
import { BoxNote } from '../boxes/BoxNote.tsx';
import { isOfBoxes } from '../boxes/flagged-boxes.ts';
import { ClearFilters } from '../grid/ClearFilters.tsx';
import { Rows } from '../grid/Rows.tsx';
import { SpelledLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { useReview, type ReviewList } from '../state/screens/review.ts';
import { useFilter } from '../state/view/masks.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { BulkActions } from './BulkActions.tsx';
import type { Finding } from './listing.ts';
import { keptCopy } from './proposal.ts';
import type { Shown } from './shown.ts';
import { TagChanges } from './TagFaults.tsx';

const noteTitles: Partial<Record<ReviewList, string>> = {
  label: 'Suggestion',
  duplicate: 'Group',
  leak: 'Copy of',
  'bad-picture': 'Flaw',
  'bad-box': 'Flaw',
};

function noteOn(finding: Finding | undefined): ReactNode {
  if (isOfBoxes(finding)) return <BoxNote finding={finding} />;
  if (finding?.kind === 'label' && finding.tags) return <TagChanges tags={finding.tags} />;
  if (finding?.kind === 'label')
    return (
      <>
        →{' '}
        {finding.label === undefined ? (
          <ClassName label={finding.suggested} />
        ) : (
          <SpelledLabel spelling={finding.label} />
        )}
      </>
    );
  if (finding?.kind === 'leak') return `${finding.split} ${finding.other}`;
  if (finding?.kind === 'bad-picture') return flawTitles[finding.reason];
  if (finding?.kind !== 'duplicate') return null;
  const name = `#${finding.number}`;
  return finding.conflict ? <span className="table-reason clipped">{name} conflict</span> : name;
}

/** Says which groups are left alone when the extra copies are dropped. */
function Undecided({ rows, findings, verdicts, isOpen }: Shown): ReactElement | null {
  const groups = [...new Set(Array.from(rows.filter(isOpen), (row) => findings.get(row)))];
  const { length } = groups.filter(
    (group) => group?.kind === 'duplicate' && keptCopy(group, verdicts) === undefined,
  );
  if (length === 0) return null;
  return (
    <Notice>
      {counted(length, 'group needs', 'groups need')} your choice, as nothing tells which label is
      right. Go to the copy that should stay, and accept it.
    </Notice>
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
