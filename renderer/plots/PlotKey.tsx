import type { ReactElement } from 'react';
import { Swatch } from '../ui/ClassName.tsx';
import type { KeyEntry } from './caption.ts';

/** A name beside its dot, or beside a piece of its line. */
export function KeyItem({ name, colour, dashes }: KeyEntry): ReactElement {
  return (
    <span className="row key-item">
      {dashes ? (
        <svg width={18} height={6} aria-hidden>
          <path d="M0 3H18" stroke={colour} strokeWidth={2.5} strokeDasharray={dashes} />
        </svg>
      ) : (
        <Swatch colour={colour} />
      )}
      {name}
    </span>
  );
}

/** The line above a small chart: what it shows, and what its colours mean. */
export function PlotKey({ words, entries }: { words?: string; entries: KeyEntry[] }): ReactElement {
  return (
    <figcaption className="caption numeric plot-key">
      <span className="spacer">{words}</span>
      <span className="plot-key">
        {entries.map((entry) => (
          <KeyItem key={entry.name} {...entry} />
        ))}
      </span>
    </figcaption>
  );
}
