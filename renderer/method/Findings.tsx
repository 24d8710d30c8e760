import type { ReactElement } from 'react';
import type { Diagnostic } from '../../protocol/methods/diagnostics.ts';
import { SignalSource } from '../recording/SignalSource.tsx';
import { Warnings } from '../ui/Notice.tsx';
import { DiagnosticChart } from './DiagnosticChart.tsx';

interface Props {
  explanation?: string;
  signalSource?: string;
  warnings: string[];
  diagnostics: Diagnostic[];
}

/** A result's evidence, in as many columns as there is room for. */
export function Findings(result: Props): ReactElement {
  const { explanation, warnings, diagnostics } = result;
  return (
    <div className="stack">
      {explanation && <p className="explanation">{explanation}</p>}
      <SignalSource of={result} />
      <Warnings warnings={warnings} />
      <div className="charts">
        {diagnostics.map((diagnostic) => (
          <DiagnosticChart key={diagnostic.title} diagnostic={diagnostic} />
        ))}
      </div>
    </div>
  );
}
