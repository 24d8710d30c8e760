import { useMemo, type ReactElement } from 'react';
import { rowStates } from '../../protocol/dataset/edits.ts';
import { formatCount } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';

/** Under the counts of edited pictures, those of their boxes. */
export function BoxEditCounts(): ReactElement | null {
  const states = useSummary().edits.boxes?.states;
  const parts = useMemo(() => {
    const counts = rowStates.map(() => 0);
    for (const state of states ?? []) counts[state]++;
    return rowStates.flatMap((name, state) =>
      name !== 'untouched' && counts[state] > 0 ? `${formatCount(counts[state])} ${name}` : [],
    );
  }, [states]);
  if (parts.length === 0) return null;
  return (
    <p className="small muted" data-testid="box-edit-counts">
      These count pictures. Their boxes: {parts.join(', ')}.
    </p>
  );
}
