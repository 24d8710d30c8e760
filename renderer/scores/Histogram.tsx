import * as Plot from '@observablehq/plot';
import { useMemo, type ReactElement } from 'react';
import { Chart } from '../plots/Chart.tsx';
import { PlotKey } from '../plots/PlotKey.tsx';
import { useKept, type Mask } from '../state/view/masks.ts';
import { formatTick } from '../ui/numbers.ts';
import { binScores, type Binning } from './bins.ts';

const KEPT_AND_ALL = [
  { name: 'kept', colour: 'var(--accent)' },
  { name: 'all', colour: 'var(--faint)' },
];

export interface Span {
  low: number;
  high: number;
}

interface Props {
  name: string;
  /** For a saved picture. */
  note: string;
  values: ArrayLike<number>;
  binning: Binning;
  /** The rows to count. */
  filter: Mask;
  /** What has been chosen, and the same in words. */
  spans: Span[];
  words?: string;
  /** Null after a click. */
  onBrush(span: Span | null): void;
}

/** All rows against the kept ones, along an axis that can be brushed. */
export function Histogram(props: Props): ReactElement {
  const { name, note, values, binning, filter, spans, words, onBrush } = props;
  const kept = useKept();
  const bins = useMemo(
    () => binScores(values, binning, kept, filter),
    [values, binning, kept, filter],
  );
  const options = useMemo((): Plot.PlotOptions => {
    const bars = { x1: 'from', x2: 'to', insetRight: 0.5 };
    const tallest = Math.max(1, ...bins.map(({ all }) => all));
    return {
      x: {
        domain: binning.range,
        label: null,
        ticks: binning.ticks,
        tickSize: 3,
        clamp: true,
        ...(Array.isArray(binning.ticks) && { tickFormat: 'd' }),
        ...(binning.tickFormat && { tickFormat: binning.tickFormat }),
      },
      y: {
        type: 'sqrt',
        domain: [0, tallest],
        label: null,
        ticks: 2,
        tickSize: 0,
        tickFormat: formatTick,
        grid: true,
      },
      marks: [
        Plot.rectY(bins, { ...bars, y: 'all', fill: 'var(--faint)' }),
        Plot.rectY(bins, { ...bars, y: 'kept', fill: 'var(--accent)' }),
        spans.length === 0
          ? null
          : Plot.rect(spans, {
              x1: 'low',
              x2: 'high',
              fill: 'var(--text)',
              fillOpacity: 0.1,
              stroke: 'var(--muted)',
            }),
      ],
    };
  }, [bins, binning, spans]);

  const key = kept ? KEPT_AND_ALL : [];
  return (
    <>
      <PlotKey words={words ?? 'Rows (√ scale); drag to filter'} entries={key} />
      <Chart
        caption={{ title: `Distribution of ${name}`, note, x: name, y: 'Rows (√ scale)', key }}
        height={88}
        options={options}
        drag={{
          onMove: (x, pressed) =>
            onBrush({ low: Math.min(x, pressed), high: Math.max(x, pressed) }),
          onClick: () => onBrush(null),
        }}
      />
    </>
  );
}
