import * as Plot from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import type { Diagnostic, FigureTable } from '../../protocol/methods/diagnostics.ts';
import type { KeyEntry } from '../plots/caption.ts';
import { Chart } from '../plots/Chart.tsx';
import { PlotKey } from '../plots/PlotKey.tsx';
import { extent, formatTick, wholeTicks } from '../ui/numbers.ts';
import { DiagnosticTable } from './DiagnosticTable.tsx';
import './findings.css';

type Plotted = Exclude<Diagnostic, FigureTable>;

interface Props<Shown> {
  diagnostic: Shown;
  /** The ends of the y axis, where the values should not decide them. */
  range?: [number, number];
}

const HEIGHT = 'var(--chart-height, clamp(140px, 18vh, 200px))';
const COLOURS = ['var(--accent)', 'var(--dropped)', '#44aa99', '#aa3377'];

/** What a method is measured against is grey, here as everywhere. */
function colourOf(name: string, at: number): string {
  return /^all\b|random$/i.test(name) ? 'var(--muted)' : COLOURS[at];
}

/** A lone series needs no key. */
function keyOf(diagnostic: Plotted): KeyEntry[] {
  if (diagnostic.type === 'scatter')
    return diagnostic.highlight ? [{ name: diagnostic.highlight.name, colour: COLOURS[0] }] : [];
  const entries = diagnostic.series.map(({ name }, at) => ({ name, colour: colourOf(name, at) }));
  return entries.length > 1 ? entries : [];
}

/** A curve over a few epochs or labels has no use for halves. */
function xTicksOf(diagnostic: Plotted): number[] | number {
  if (diagnostic.type !== 'curve') return 5;
  const places = [...diagnostic.series, ...(diagnostic.marks ?? [])].flatMap(({ x }) => x);
  return places.every(Number.isInteger) ? wholeTicks(extent(places)) : 5;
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

function Figure({ diagnostic, range }: Props<Plotted>): ReactElement {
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
        ticks: xTicksOf(diagnostic),
        tickSize: 3,
        tickFormat: formatTick,
      },
      y: {
        domain: range,
        label: null,
        grid: true,
        ticks: range ? 2 : 4,
        tickSize: 0,
        nice: true,
        tickFormat: formatTick,
      },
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
  }, [diagnostic, range]);
  const { title, xLabel, yLabel } = diagnostic;
  const key = keyOf(diagnostic);
  return (
    <figure>
      <p>{title}</p>
      <PlotKey words={yLabel} entries={key} />
      <Chart caption={{ title, x: xLabel, y: yLabel, key }} height={HEIGHT} options={options} />
    </figure>
  );
}

export function DiagnosticChart({ diagnostic, range }: Props<Diagnostic>): ReactElement {
  return diagnostic.type === 'table' ? (
    <DiagnosticTable {...diagnostic} />
  ) : (
    <Figure diagnostic={diagnostic} range={range} />
  );
}
