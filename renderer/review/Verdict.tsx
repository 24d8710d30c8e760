import { ArrowRight } from 'lucide-react';
import type { ReactElement } from 'react';
import type { LabelIssue } from '../../protocol/audit/label-audit.ts';
import { rowStates } from '../../protocol/dataset/edits.ts';
import { isSameLabel, sourceLabelsOf } from '../labels/row-labels.ts';
import { RowLabel, SpelledLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { formatChance } from '../ui/numbers.ts';

function Suggestion({ label, suggested }: LabelIssue): ReactElement {
  if (label === undefined) return <ClassName wraps label={suggested} />;
  return <SpelledLabel wraps spelling={label} />;
}

/** The label as it stands, and what has been or might be made of it. */
export function Verdict({ row, proposed }: { row: number; proposed?: LabelIssue }): ReactElement {
  const summary = useSummary();
  const [state, source] = [rowStates[summary.edits.states[row]], sourceLabelsOf(summary)];
  // No one number is likely to be the true one, so a number has only the chance of being wrong.
  const isNumber = summary.task === 'regression';
  const aside = proposed
    ? !isNumber && formatChance(proposed.probability)
    : state !== 'untouched' && state;
  return (
    <div className="row finding" data-testid="verdict">
      <RowLabel wraps row={row} of={proposed ? summary : source} />
      {proposed && isNumber && (
        <strong className="numeric unbroken">{formatChance(proposed.score)} wrong</strong>
      )}
      {(proposed ?? !isSameLabel(summary, source, row)) && (
        <>
          <ArrowRight aria-label="to" />
          {proposed ? <Suggestion {...proposed} /> : <RowLabel wraps row={row} />}
        </>
      )}
      <span className="spacer" />
      <strong className="numeric">{aside}</strong>
    </div>
  );
}
