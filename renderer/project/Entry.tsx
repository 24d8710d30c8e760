import { X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import './project.css';

interface Props {
  name: string;
  /** A second, quieter line. */
  facts?: string;
  hint?: string;
  aside?: ReactNode;
  current?: boolean;
  onChoose(): void;
  removal?: { title: string; run(): void };
}

/** Something saved, in a list of its kind. */
export function Entry({
  name,
  facts,
  hint,
  aside,
  current,
  onChoose,
  removal,
}: Props): ReactElement {
  return (
    <li className="entry">
      <button className="row spacer" aria-current={current} title={hint} onClick={onChoose}>
        <span className="entry-lines spacer">
          <span className="clipped">{name}</span>
          {facts && <span className="clipped muted small numeric">{facts}</span>}
        </span>
        {aside && <span className="muted small numeric">{aside}</span>}
      </button>
      {removal && (
        <button
          className="button quiet"
          aria-label={removal.title}
          title={removal.title}
          onClick={removal.run}
        >
          <X />
        </button>
      )}
    </li>
  );
}
