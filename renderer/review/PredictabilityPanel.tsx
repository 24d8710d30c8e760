import { useState, type ReactElement } from 'react';
import { isOwnModel } from '../../protocol/methods/dynamics.ts';
import { formatCount, percent } from '../../protocol/words.ts';
import { useReview } from '../state/screens/review.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { Section } from '../ui/Section.tsx';
import './review.css';

const FIRST_CLASSES = 5;

const causes = {
  hard: 'The model often misses this class although its labels may be right.',
  mislabelled: 'Many of the rows with this label belong to another class.',
};

/** How well the labels can be predicted, and which classes are hard or mislabelled. */
export function PredictabilityPanel(): ReactElement | null {
  const predictability = useReview(({ audit }) => audit?.labels.predictability);
  const isOwn = useReview(({ audit }) => isOwnModel(audit?.signalSource));
  const [showsAll, setShowsAll] = useState(false);
  if (!predictability) return null;
  const { balancedAccuracy, chance, classes } = predictability;
  return (
    <Section title="Predictability">
      <div>
        <p className="kept-count">
          <strong>{percent(balancedAccuracy)}</strong>{' '}
          <span className="muted">balanced accuracy</span>
        </p>
        <p className="small muted">
          {isOwn ? "By your model's predictions" : 'On rows that the model never saw'}. Chance is{' '}
          {percent(chance)}.
        </p>
      </div>
      <table className="recalls" aria-label="Least predictable classes">
        <thead className="small muted">
          <tr>
            <th>Class</th>
            <th>Cause</th>
            <th>Recall</th>
          </tr>
        </thead>
        <tbody>
          {classes
            .slice(0, showsAll ? undefined : FIRST_CLASSES)
            .map(({ label, recall, cause }) => (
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
      {classes.length > FIRST_CLASSES && (
        <p className="small">
          <button className="link" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? 'Show fewer' : `Show all ${formatCount(classes.length)} classes`}
          </button>
        </p>
      )}
    </Section>
  );
}
