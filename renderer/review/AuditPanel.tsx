import { useMemo, type ReactElement } from 'react';
import { issueKinds, type IssueKind } from '../../protocol/audit/audit.ts';
import { formatCount } from '../../protocol/words.ts';
import { labelWords } from '../labels/label-words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { runAudit, useReview, type ReviewList } from '../state/screens/review.ts';
import { useView } from '../state/view/view.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import { Stale } from '../ui/Stale.tsx';
import { findingsOf } from './listing.ts';
import { openFindings, verdictsIn } from './verdicts.ts';

/** The list of labels comes first, in the task's own words. */
const otherTitles: Record<Exclude<ReviewList, 'label'>, string> = {
  duplicate: 'Duplicates',
  outlier: 'Outliers',
  leak: 'Leaks into the test split',
  'bad-picture': 'Bad pictures',
  'bad-box': 'Bad boxes',
  any: 'Any row',
  edited: 'Edited rows',
};

const otherHelp: typeof otherTitles = {
  duplicate: 'Rows that have an exact or a near copy.',
  outlier: 'Rows that lie far from their neighbours.',
  leak: 'Training rows with a copy in the validation or test split.',
  'bad-picture': 'Pictures that are blurry, dark, blown out, blank or oddly sized.',
  'bad-box': 'Pictures with a box that is empty, out of bounds or doubled.',
  any: 'Whatever passes the lasso, the search and the filters.',
  edited: 'Rows that you have kept, relabelled or dropped.',
};

/** The lists, each with how many of its rows are still to be looked at. */
export function AuditPanel(): ReactElement {
  const [{ audit, failure, list, probabilities, keptIn }, job] = [useReview(), useJob('audit')];
  const summary = useSummary();
  const { edits, rowCount, training, hasPictures } = summary;
  const titles = { label: labelWords[summary.task].wrong, ...otherTitles };
  const help = { label: labelWords[summary.task].wrongHelp, ...otherHelp };
  if (summary.objectsOf)
    help.outlier += ' Keep a box around a rare object: dropping it leaves that unannotated.';
  const found = useMemo(
    () => new Map(issueKinds.map((kind) => [kind, findingsOf(audit, kind)])),
    [audit],
  );
  const left = (kind: IssueKind): string => {
    const findings = found.get(kind);
    if (!audit || !findings) return '–';
    const isOpen = openFindings(findings, verdictsIn(kind, summary, keptIn));
    const open = [...findings.keys()].filter(isOpen);
    return [...new Set([open.length, findings.size])].map(formatCount).join(' of ');
  };
  const unjudged = audit?.labels.predictability ? 'cannot tell' : 'not checked';
  const counts: Record<ReviewList, string> = {
    label: audit?.labels.noiseRate === null ? unjudged : left('label'),
    duplicate: left('duplicate'),
    outlier: left('outlier'),
    leak: training ? left('leak') : 'no split',
    'bad-picture': left('bad-picture'),
    'bad-box': left('bad-box'),
    any: formatCount(rowCount),
    edited: formatCount(edits.kept + edits.relabelled + edits.dropped),
  };
  // Copies, leaks and blur are faults of a whole picture, and are not looked for among its objects.
  const isWhole = !summary.objectsOf;
  const isChecked: Partial<Record<ReviewList, boolean>> = {
    duplicate: isWhole,
    leak: isWhole,
    'bad-picture': isWhole && (audit ? audit.badPictures !== null : hasPictures),
    'bad-box': summary.task === 'detection',
  };
  const lists = (Object.keys(titles) as ReviewList[]).filter((each) => isChecked[each] ?? true);
  const show = (wanted: ReviewList): void => {
    useReview.setState({ list: wanted, pair: null });
    useView.setState({ cursor: null });
  };
  const again = (): void => void runAudit(probabilities);
  return (
    <Section title="Findings">
      <div className="choices">
        {lists.map((each) => (
          <button
            key={each}
            aria-pressed={each === list}
            title={help[each]}
            onClick={() => show(each)}
          >
            <span className="spacer clipped">{titles[each]}</span>
            <span className="muted numeric">{counts[each]}</span>
          </button>
        ))}
      </div>
      <p className="help">{help[list]}</p>
      {failure && <Notice error>{failure}</Notice>}
      {!audit && !job && (
        <button className="button" onClick={again}>
          Check the rows
        </button>
      )}
      {audit && !job && <Stale what="check" edits={audit.edits} onUpdate={again} />}
      <Warnings
        warnings={[...new Set([...(audit?.warnings ?? []), ...(audit?.labels.warnings ?? [])])]}
      />
    </Section>
  );
}
