import type { ReactElement } from 'react';
import { leakedRowCount, THRESHOLDS, type Copies } from '../../protocol/audit/audit.ts';
import { counted } from '../../protocol/words.ts';
import { setThreshold, useReview } from '../state/screens/review.ts';
import { Section } from '../ui/Section.tsx';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { edgePairsOf } from './listing.ts';
import './threshold.css';

function totalsOf({ duplicates, leaks }: Copies, isLeak: boolean): string {
  const rows = duplicates.reduce((sum, group) => sum + group.rows.length, 0);
  return isLeak
    ? `${counted(leaks.length, 'training row')} and ${counted(leakedRowCount(leaks), 'held-out row')} reach it.`
    : `${counted(rows, 'row')} in ${counted(duplicates.length, 'group')} reach it.`;
}

/** One threshold serves the duplicates and the leaks. */
export function ThresholdPanel(): ReactElement | null {
  const { audit, list, threshold, showsPairs } = useReview();
  if (!audit || (list !== 'duplicate' && list !== 'leak')) return null;
  const typed = (text: string): void => setThreshold(typedNumber(text, THRESHOLDS.lowest, 1));
  const shown = threshold.toFixed(3).replace(/0$/, '');
  return (
    <Section
      title="Similarity threshold"
      aside={<TypedValue label="Threshold, from 0.5 to 1" value={shown} onCommit={typed} />}
    >
      <div className="threshold-slider">
        <input
          type="range"
          aria-label="Similarity threshold"
          min={THRESHOLDS.lowest}
          max={1}
          step={0.005}
          value={threshold}
          onChange={({ target }) => setThreshold(target.valueAsNumber)}
        />
        <p className="row caption">
          <span className="spacer">Similar</span>
          {threshold !== THRESHOLDS.default && (
            <button className="link" onClick={() => setThreshold(THRESHOLDS.default)}>
              Reset
            </button>
          )}
          <span className="spacer">Exact</span>
        </p>
      </div>
      <p
        className="small muted numeric"
        data-testid="copy-totals"
        aria-busy={threshold !== audit.threshold}
      >
        {totalsOf(audit, list === 'leak')}
      </p>
      {edgePairsOf(audit, list) && (
        <label className="row">
          <input
            type="checkbox"
            checked={showsPairs}
            onChange={({ target }) => useReview.setState({ showsPairs: target.checked })}
          />
          Show pairs in place of the map
        </label>
      )}
    </Section>
  );
}
