import type { ReactElement, ReactNode } from 'react';
import { DROPPED } from '../../protocol/dataset/edits.ts';
import type { Excerpt } from '../../protocol/steps/steps.ts';
import { describeAt, isSameLabel } from '../labels/row-labels.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { useReason } from '../state/screens/reasons.ts';
import { choose } from '../state/screens/run.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { RowCard } from './RowCards.tsx';

/** Brings the first shared stretch of a long text into sight. */
function showFirstMark(holder: HTMLElement | null): void {
  const first = holder?.querySelector('mark');
  if (holder && first) holder.scrollTop = first.offsetTop - holder.clientHeight / 3;
}

function Marked({ title, text, marks }: Excerpt): ReactElement {
  const parts: ReactNode[] = [];
  let done = 0;
  for (const [start, end] of marks.toSorted(([a], [b]) => a - b)) {
    if (end <= done) continue;
    const from = Math.max(start, done);
    parts.push(text.slice(done, from), <mark key={from}>{text.slice(from, end)}</mark>);
    done = end;
  }
  return (
    <figure>
      <figcaption className="caption">{title}</figcaption>
      <p ref={showFirstMark} tabIndex={0}>
        {parts}
        {text.slice(done)}
      </p>
    </figure>
  );
}

/** Why a row is dropped or has another label, with the evidence and the way to overrule it. */
export function RowReason({ row }: { row: number }): ReactElement | null {
  const [summary, shown] = [useSummary(), useRowLabels()];
  const { excluded, edits } = summary;
  const found = useReason(row, true);
  // These two have notices of their own, on every screen.
  if (edits.states[row] === DROPPED || excluded.some((each) => each.row === row)) return null;
  const reason = found?.corrected === undefined ? found : null;
  const isCorrected = !isSameLabel(shown, summary, row);
  if (!reason && !isCorrected) return null;
  const given = describeAt(summary, row);
  const keepLabel = (): void => void takeStep({ edit: { keep: [row] } }).then(() => choose({}));
  const pinIn = (): void => void takeStep({ edit: { pinIn: [row] } });
  return (
    <section className="stack row-reason" aria-label="Reason">
      {isCorrected && (
        <p className="row">
          <span className="spacer">
            <strong>Changed by a step:</strong>{' '}
            {found?.corrected === undefined
              ? `label corrected from ${given} to ${describeAt(shown, row)}`
              : found.text}
          </span>
          <button className="button" title={`Confirms the label ${given}`} onClick={keepLabel}>
            Keep its own label
          </button>
        </p>
      )}
      {reason && (
        <p className="row">
          <span className="spacer">
            <strong>Dropped{reason.step !== undefined && ` by step ${reason.step + 1}`}:</strong>{' '}
            {reason.text}
          </span>
          <button className="button" title="Pins it in, which outranks every rule" onClick={pinIn}>
            Keep it anyway
          </button>
        </p>
      )}
      {reason?.overlap && (
        <div className="overlap">
          {reason.overlap.map((excerpt, at) => (
            <Marked key={at} {...excerpt} />
          ))}
        </div>
      )}
      {reason?.other !== undefined && (
        <div className="neighbour-lines">
          <RowCard row={reason.other} />
        </div>
      )}
    </section>
  );
}
