import * as Plot from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import type { Diagnostic } from '../../protocol/results.ts';
import { Chart } from '../ui/Chart.tsx';

export function DiagnosticChart({ diagnostic }: { diagnostic: Diagnostic }): ReactElement {
  const options = useMemo((): Plot.PlotOptions => {
    const { x, y, xLabel, marks } = diagnostic;
    return {
      marginBottom: 32,
      x: { label: xLabel, labelAnchor: 'center', labelArrow: false, ticks: 5, tickSize: 3 },
      y: { label: null, grid: true, ticks: 4, tickSize: 0, nice: true },
      marks: [
        Plot.ruleX(marks, { x: 'x', strokeDasharray: '3 3' }),
        Plot.text(marks, {
          x: 'x',
          text: 'label',
          frameAnchor: 'bottom',
          textAnchor: 'start',
          dx: 4,
          dy: -4,
        }),
        Plot.line(x, { x, y, stroke: 'var(--accent)' }),
      ],
    };
  }, [diagnostic]);
  return (
    <figure>
      <p>{diagnostic.title}</p>
      <figcaption className="caption">{diagnostic.yLabel}</figcaption>
      <Chart label={diagnostic.title} height={150} options={options} />
    </figure>
  );
}
