import type { ReactElement } from 'react';
import type { Diagnostic } from '../../protocol/methods/diagnostics.ts';
import { Warnings } from '../ui/Notice.tsx';
import { DiagnosticChart } from './DiagnosticChart.tsx';

interface Props {
  explanation?: string;
  warnings: string[];
  diagnostics: Diagnostic[];
}

/** A result's evidence, in as many columns as there is room for. */
export function Findings({ explanation, warnings, diagnostics }: Props): ReactElement {
  return (
    <div className="stack">
      {explanation && <p className="explanation">{explanation}</p>}
      <Warnings warnings={warnings} />
      <div className="charts">
        {diagnostics.map((diagnostic) => (
          <DiagnosticChart key={diagnostic.title} diagnostic={diagnostic} />
        ))}
      </div>
    </div>
  );
}
