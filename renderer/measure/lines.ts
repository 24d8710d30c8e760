import * as Plot from '@observablehq/plot';
import type { Estimate } from '../../protocol/standings.ts';
import type { KeyEntry } from '../plots/caption.ts';

/** It leaves room for the table below on a small screen. */
export const WIDE_HEIGHT = 'clamp(220px, 34vh, 460px)';

export const BANDS_NOTE = 'Bands are one standard error.';

/** For what every method is measured against: all the rows, or the dense network. */
export const WHOLE_LINE = { colour: 'var(--text)', dashes: 'none' };

/** A line with a band of one standard error about it. */
export function bandedLine(
  points: ({ x: number } & Estimate)[],
  { colour, dashes }: Omit<KeyEntry, 'name'>,
): Plot.Markish[] {
  const edge =
    (side: number) =>
    ({ mean, stderr }: Estimate): number =>
      mean + side * (stderr ?? 0);
  return [
    Plot.areaY(points, { x: 'x', y1: edge(-1), y2: edge(1), fill: colour, fillOpacity: 0.18 }),
    Plot.line(points, {
      x: 'x',
      y: 'mean',
      stroke: colour,
      strokeWidth: 2,
      strokeDasharray: dashes,
    }),
    Plot.dot(points, { x: 'x', y: 'mean', fill: colour, r: points.length > 20 ? 0 : 3 }),
  ];
}

export function axisLook(
  label: string,
): Pick<Plot.ScaleOptions, 'label' | 'labelAnchor' | 'labelArrow' | 'tickSize'> {
  return { label, labelAnchor: 'center', labelArrow: false, tickSize: 3 };
}

/** The frame of a wide chart of several methods. */
export function wideAxes(xLabel: string): Plot.PlotOptions {
  return {
    marginTop: 16,
    marginBottom: 36,
    marginLeft: 36,
    style: { fontSize: '11px' },
    x: axisLook(xLabel),
    y: { label: null, grid: true, nice: true, ticks: 6, tickSize: 0 },
  };
}

/** A named level across the chart. */
export function levelLine(level: number, name: string): Plot.Markish[] {
  const words = { frameAnchor: 'left', dx: 4, dy: -8, fill: WHOLE_LINE.colour } as const;
  return [
    Plot.ruleY([level], { stroke: WHOLE_LINE.colour }),
    Plot.text([name], { ...words, y: () => level }),
  ];
}

/** Marks the budget that the table below is of. */
export function budgetBand(places: number[]): Plot.Markish {
  return Plot.ruleX(places, { stroke: 'var(--accent-soft)', strokeWidth: 16 });
}

export const BUDGET_KEY: KeyEntry = { name: 'The chosen budget', colour: 'var(--accent-soft)' };
