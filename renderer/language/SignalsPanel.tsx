import { Plug } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { chooseSignals, useRun } from '../state/screens/run.ts';
import { useSources } from '../state/screens/signal-sources.ts';
import { Field } from '../ui/Field.tsx';
import { FileField } from '../ui/FileField.tsx';
import { Section } from '../ui/Section.tsx';
import { EndpointDialog } from './EndpointDialog.tsx';

/** Whose scores the language-model methods go by. One choice serves them all. */
export function SignalsPanel(): ReactElement | null {
  const [method, path, { language }] = [
    useRun((run) => run.method),
    useSources((sources) => sources.signals),
    useSummary(),
  ];
  const [asking, setAsking] = useState(false);
  if (!language || !method?.parameters.signals) return null;
  return (
    <Section title="Scored by">
      {!path && <p>The built-in model, a weak stand-in for yours.</p>}
      <Field help={method.parameters.signals.help}>
        <FileField prompt="Use my model's scores…" path={path} onChange={chooseSignals} />
      </Field>
      {!path && (
        <button className="button" onClick={() => setAsking(true)}>
          <Plug /> Score at an endpoint…
        </button>
      )}
      <p className="help">Read as {language}.</p>
      {asking && <EndpointDialog onClose={() => setAsking(false)} />}
    </Section>
  );
}
