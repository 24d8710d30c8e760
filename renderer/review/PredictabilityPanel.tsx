import { useState, type ReactElement } from 'react';
import type { ClassPredictability } from '../../protocol/audit/label-audit.ts';
import { describePredictability } from '../../protocol/audit/predictability-words.ts';
import { isOwnModel } from '../../protocol/methods/dynamics.ts';
import { formatCount, percent } from '../../protocol/words.ts';
import { capitalised, useLabelWords } from '../labels/label-words.ts';
import { useReview } from '../state/screens/review.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { Section } from '../ui/Section.tsx';
import './review.css';
import { TagTable } from './TagTable.tsx';

const FIRST_CLASSES = 5;

function ClassTable({ classes }: { classes: ClassPredictability[] }): ReactElement {
  const causes = {
    hard: 'The model often misses this class although its labels may be right.',
    mislabelled: `Many of the ${useLabelWords().counts[1]} with this label belong to another class.`,
  };
  return (
    <table className="recalls" aria-label="Least predictable classes">
      <thead className="small muted">
        <tr>
          <th>Class</th>
          <th>Cause</th>
          <th>Recall</th>
        </tr>
      </thead>
      <tbody>
        {classes.map(({ label, recall, cause }) => (
          <tr key={label}>
            <td>
              <span className="row">
                <ClassName label={label} />
              </span>
            </td>
            <td className="muted" title={cause ? causes[cause] : undefined}>
              {cause}
            </td>
            <td className="numeric">{percent(recall, 0)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** How well the labels can be predicted, and which classes are hard or mislabelled. */
export function PredictabilityPanel(): ReactElement | null {
  const found = useReview(({ audit }) => audit?.labels.predictability);
  const isOwn = useReview(({ audit }) => isOwnModel(audit?.signalSource));
  const [[showsAll, setShowsAll], words] = [useState(false), useLabelWords()];
  if (!found) return null;
  const { value, metric, baseline } = describePredictability(found);
  const { length } = found.task === 'regression' ? [] : found.task ? found.tags : found.classes;
  const most = showsAll ? undefined : FIRST_CLASSES;
  return (
    <Section title="Predictability">
      <div>
        <p className="kept-count">
          <strong>{value}</strong> <span className="muted">{metric}</span>
        </p>
        <p className="small muted">
          {isOwn ? "By your model's predictions" : `On ${words.counts[1]} that the model never saw`}
          {found.task === 'regression' && ', without the flagged ones'}. {capitalised(baseline)}.
        </p>
      </div>
      {found.task === 'multi-label' && <TagTable tags={found.tags.slice(0, most)} />}
      {found.task === undefined && <ClassTable classes={found.classes.slice(0, most)} />}
      {length > FIRST_CLASSES && (
        <p className="small">
          <button className="link" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? 'Show fewer' : `Show all ${formatCount(length)} ${words.many}`}
          </button>
        </p>
      )}
    </Section>
  );
}
