import type { ReactElement } from 'react';
import { useOfferedMethods } from '../state/screens/offered.ts';
import { choose, useRun } from '../state/screens/run.ts';
import { Section } from '../ui/Section.tsx';
import { PaperNote } from './PaperNote.tsx';
import { Unavailable } from './Unavailable.tsx';

const FEATURED = 3;

export function MethodPanel(): ReactElement {
  const methods = useOfferedMethods();
  const chosen = useRun((run) => run.method);
  const others = methods.slice(FEATURED);
  const isOther = others.some(({ id }) => id === chosen?.id);
  return (
    <Section title="Method">
      <div className="methods">
        {methods.slice(0, FEATURED).map((method) => (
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
        <select
          aria-label="Other methods"
          aria-description={chosen?.summary}
          className={isOther ? 'chosen' : undefined}
          value={isOther ? chosen?.id : ''}
          onChange={({ target }) =>
            choose({ method: others.find(({ id }) => id === target.value) })
          }
        >
          <option value="" disabled>
            {others.length} more methods…
          </option>
          {others.map(({ id, title, summary, unavailable }) => (
            <option
              key={id}
              value={id}
              title={unavailable ?? summary}
              disabled={unavailable !== null}
            >
              {title}
            </option>
          ))}
        </select>
      </div>
      <p>{chosen?.summary}</p>
      <Unavailable methods={methods} />
      {chosen && <PaperNote method={chosen} />}
    </Section>
  );
}
