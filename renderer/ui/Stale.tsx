import type { ReactElement } from 'react';
import { useIsStale } from '../state/dataset/dataset.ts';
import { Notice } from './Notice.tsx';

interface Props {
  what: string;
  /** The key of the edits that the result was made under. */
  edits: string;
  onUpdate(): void;
}

/** Shows only while edits have outdated a result. */
export function Stale({ what, edits, onUpdate }: Props): ReactElement | null {
  if (!useIsStale(edits)) return null;
  return (
    <Notice>
      Stale: the data has been edited since this {what}.{' '}
      <button className="link" onClick={onUpdate}>
        Update
      </button>
    </Notice>
  );
}
