import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';

/** The paper, and where we depart from it. */
export function PaperNote({ method }: { method: MethodInfo }): ReactElement | null {
  const { citation, adaptation } = method;
  if (!citation && !adaptation) return null;
  return (
    <details className="small">
      <summary>{citation ? 'The paper, and how we adapt it' : 'How it works'}</summary>
      <div className="stack muted">
        {citation && <cite>{citation}</cite>}
        <p>{adaptation}</p>
      </div>
    </details>
  );
}
