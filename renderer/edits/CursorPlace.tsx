import type { ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import type { Cursor } from './cursor.ts';

interface Props {
  cursor: Cursor;
  count: number;
  within: 'list' | 'batch';
}

/** Where the row on show stands among the others, or the way back to them. */
export function CursorPlace({ cursor: { position, goBack }, count, within }: Props): ReactElement {
  if (position !== undefined) {
    return (
      <span className="caption numeric">
        ← {formatCount(position + 1)} of {formatCount(count)} →
      </span>
    );
  }
  return (
    <span className="row caption">
      Not in this {within}
      <button className="link" onClick={goBack}>
        Go back
      </button>
    </span>
  );
}
