import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

export function Notice({
  error,
  children,
}: {
  error?: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <div className={error ? 'notice error' : 'notice'} role={error ? 'alert' : undefined}>
      {error ? <CircleAlert /> : <TriangleAlert />}
      <span className="spacer">{children}</span>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): ReactElement[] {
  return warnings.map((warning) => <Notice key={warning}>{warning}</Notice>);
}
