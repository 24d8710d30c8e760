import * as Plot from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import type { Diagnostic, FigureTable } from '../../protocol/diagnostics.ts';
import { Chart } from '../ui/Chart.tsx';
import { Swatch } from '../ui/ClassName.tsx';
import { formatScore, formatTick } from '../ui/numbers.ts';

type Plotted = Exclude<Diagnostic, FigureTable>;

const COLOURS = ['var(--accent)', 'var(--dropped)', '#44aa99', '#aa3377'];

/** What a method is measured against is grey, here as everywhere. */
function colourOf(name: string, at: number): string {
  return /^all\b|random$/i.test(name) ? 'var(--muted)' : COLOURS[at];
}

function marksOf(diagnostic: Plotted): Plot.Markish[] {
  switch (diagnostic.type) {
    case 'curve':
      return diagnostic.series.flatMap(({ name, x, y }, at) => [
        Plot.line(x, { x, y, stroke: colourOf(name, at) }),
        x.length < 8 ? Plot.dot(x, { x, y, fill: colourOf(name, at), r: 2 }) : null,
      ]);
    case 'histogram': {
      const { edges, series } = diagnostic;
      return series.flatMap(({ name, heights }, at) => {
        const steps = { x: edges, y: [...heights, heights.at(-1)], curve: 'step-after' } as const;
        return [
          Plot.areaY(edges, { ...steps, fill: colourOf(name, at), fillOpacity: 0.15 }),
          Plot.line(edges, { ...steps, stroke: colourOf(name, at), strokeWidth: 1.2 }),
        ];
      });
    }
    case 'scatter': {
      const { x, y, highlight } = diagnostic;
      const dots = (picked: boolean, fill: string): Plot.Markish =>
        Plot.dot(x, {
          x,
          y,
          fill,
          r: 1.6,
          filter: (_, at) => (highlight?.points[at] ?? true) === picked,
        });
      return [dots(false, 'var(--faint)'), dots(true, COLOURS[0])];
    }
  }
}

function Figure({ diagnostic }: { diagnostic: Plotted }): ReactElement {
  const options = useMemo((): Plot.PlotOptions => {
    const { xLabel, marks = [] } = diagnostic;
    return {
      marginTop: marks.length > 0 ? 16 : 6,
      marginBottom: 32,
      marginLeft: 38,
      x: {
        label: xLabel,
        labelAnchor: 'center',
        labelArrow: false,
        ticks: 5,
        tickSize: 3,
        tickFormat: formatTick,
      },
      y: { label: null, grid: true, ticks: 4, tickSize: 0, nice: true, tickFormat: formatTick },
      marks: [
        ...marksOf(diagnostic),
        Plot.ruleX(marks, { x: 'x', strokeDasharray: '3 3' }),
        // Stacked, since two marks can lie close together.
        ...marks.map((mark, at) =>
          Plot.text([mark], {
            x: 'x',
            text: 'label',
            frameAnchor: 'top',
            dy: 12 * (at - 1),
            stroke: 'var(--panel)',
            fill: 'currentColor',
          }),
        ),
      ],
    };
  }, [diagnostic]);
  const names =
    diagnostic.type === 'scatter'
      ? diagnostic.highlight
        ? [diagnostic.highlight]
        : []
      : diagnostic.series.length > 1
        ? diagnostic.series
        : [];
  return (
    <figure>
      <p>{diagnostic.title}</p>
      <figcaption className="caption series-key">
        <span className="spacer">{diagnostic.yLabel}</span>
        {names.map(({ name }, at) => (
          <span key={name}>
            <Swatch colour={colourOf(name, at)} /> {name}
          </span>
        ))}
      </figcaption>
      <Chart label={diagnostic.title} height={140} options={options} />
    </figure>
  );
}

function Table({ title, columns, rows }: FigureTable): ReactElement {
  return (
    <figure>
      <p>{title}</p>
      <table className="figure-table">
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th key={at}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, at) => (
                <td key={at} className={typeof cell === 'number' ? 'numeric' : undefined}>
                  {typeof cell === 'number' ? formatScore(cell) : cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}

export function DiagnosticChart({ diagnostic }: { diagnostic: Diagnostic }): ReactElement {
  return diagnostic.type === 'table' ? (
    <Table {...diagnostic} />
  ) : (
    <Figure diagnostic={diagnostic} />
  );
}
