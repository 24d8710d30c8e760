import type { ReactElement, ReactNode } from 'react';

interface Props {
  title: string;
  /** Shown at the right end of the heading. */
  aside?: ReactNode;
  children: ReactNode;
}

export function Section({ title, aside, children }: Props): ReactElement {
  return (
    <section className="section" aria-label={title}>
      <div className="row">
        <h2 className="spacer">{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}
