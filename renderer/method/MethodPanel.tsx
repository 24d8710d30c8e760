import type { ReactElement } from 'react';
import { listed } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset.ts';
import { choose, useRun } from '../state/run.ts';
import { Section } from '../ui/Section.tsx';

export function MethodPanel(): ReactElement {
  const { methods } = useSummary();
  const chosen = useRun((run) => run.method);
  const reasons = new Set(methods.flatMap(({ unavailable }) => unavailable ?? []));
  return (
    <Section title="Method">
      <div className="methods">
        {methods.map((method) => (
          <button
            key={method.id}
            aria-pressed={method.id === chosen?.id}
            disabled={method.unavailable !== null}
            title={method.unavailable ?? method.summary}
            onClick={() => choose({ method })}
          >
            {method.title}
          </button>
        ))}
      </div>
      <p>{chosen?.summary}</p>
      {[...reasons].map((reason) => (
        <p key={reason} className="small muted">
          {listed(methods.filter((each) => each.unavailable === reason).map(({ title }) => title))}:{' '}
          {reason}
        </p>
      ))}
      {chosen?.citation && (
        <details className="small">
          <summary>The paper, and how we adapt it</summary>
          <div className="stack muted">
            <cite>{chosen.citation}</cite>
            <p>{chosen.adaptation}</p>
          </div>
        </details>
      )}
    </Section>
  );
}
