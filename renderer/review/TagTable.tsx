import type { ReactElement } from 'react';
import type { Confusion, TagPredictability } from '../../protocol/audit/label-audit.ts';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { formatCount, percent } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useReview } from '../state/screens/review.ts';
import { ClassName } from '../ui/ClassName.tsx';
import './review.css';

/** Narrows the list to one fault of one label, which is a confusion of that label with none. */
function Count({ title, ...own }: Confusion & { title: string }): ReactElement {
  const pair = useReview((review) => review.pair);
  const isChosen = pair?.given === own.given && pair.actual === own.actual;
  return (
    <td className="numeric">
      {own.count === 0 ? (
        0
      ) : (
        <button
          className="link"
          title={title}
          aria-pressed={isChosen}
          onClick={() => useReview.setState({ list: 'label', pair: isChosen ? null : own })}
        >
          {formatCount(own.count)}
        </button>
      )}
    </td>
  );
}

/** For each label, how many of the flagged rows lack it or should not have it. */
export function TagTable({ tags }: { tags: TagPredictability[] }): ReactElement {
  const { classes } = useSummary();
  return (
    <table className="recalls of-tags" aria-label="Flagged rows by label">
      <thead className="small muted">
        <tr>
          <th>Label</th>
          <th>Missing</th>
          <th>Spurious</th>
          <th title="Average precision: how well the model ranks the rows that have it">AP</th>
        </tr>
      </thead>
      <tbody>
        {tags.map(({ label, missing, spurious, averagePrecision }) => (
          <tr key={label}>
            <td>
              <span className="row">
                <ClassName label={label} />
              </span>
            </td>
            <Count
              title={`List the rows that lack ${classes[label]?.name}`}
              given={UNLABELLED}
              actual={label}
              count={missing}
            />
            <Count
              title={`List the rows that should not have ${classes[label]?.name}`}
              given={label}
              actual={UNLABELLED}
              count={spurious}
            />
            <td className="numeric">{percent(averagePrecision, 0)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
