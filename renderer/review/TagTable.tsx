import type { ReactElement } from 'react';
import type { TagPredictability } from '../../protocol/audit/label-audit.ts';
import { formatCount, percent } from '../../protocol/words.ts';
import { ClassName } from '../ui/ClassName.tsx';
import './review.css';

/** For each label, how many of the flagged rows lack it or should not have it. */
export function TagTable({ tags }: { tags: TagPredictability[] }): ReactElement {
  return (
    <table className="recalls of-tags" aria-label="Flagged rows by label">
      <thead className="small muted">
        <tr>
          <th>Label</th>
          <th title="Flagged rows that lack it">Missing</th>
          <th title="Flagged rows that should not have it">Spurious</th>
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
            <td className="numeric">{formatCount(missing)}</td>
            <td className="numeric">{formatCount(spurious)}</td>
            <td className="numeric">{percent(averagePrecision, 0)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
