import type { ReactElement, ReactNode } from 'react';

interface Figure {
  name: string;
  value: ReactNode;
  help?: string;
  testId?: string;
}

/** A few large numbers side by side, each under its name. */
export function Figures({ figures, testId }: { figures: Figure[]; testId?: string }): ReactElement {
  return (
    <dl className="figures" data-testid={testId}>
      {figures.map((figure) => (
        <div key={figure.name} title={figure.help}>
          <dt>{figure.name}</dt>
          <dd data-testid={figure.testId}>{figure.value}</dd>
        </div>
      ))}
    </dl>
  );
}
