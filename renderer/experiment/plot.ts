import * as Plot from '@observablehq/plot';
import { logTicks, type ExperimentChart } from '../../protocol/experiment/lines.ts';
import type { Estimate } from '../../protocol/experiment/verdict.ts';
import { extent, formatTick } from '../ui/numbers.ts';

/** A line with a band of one standard error about it. */
function bandedLine({ points, colour, dashes }: ExperimentChart['lines'][number]): Plot.Markish[] {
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
    Plot.dot(points, { x: 'x', y: 'mean', fill: colour, r: points.length > 12 ? 0 : 3 }),
  ];
}

/** A band marks the `budget` that the table below is of. */
export function plotOf(
  { axis, measure, lines, levels, budgets }: ExperimentChart,
  budget: string,
): Plot.PlotOptions {
  const look = {
    label: axis.title,
    labelAnchor: 'center',
    labelArrow: false,
    tickSize: 3,
  } as const;
  const [low, high] = extent(lines.flatMap(({ points }) => points.map(({ x }) => x)));
  const log = {
    type: 'log',
    domain: [low / 1.1, high * 1.1],
    ticks: logTicks(low, high),
    tickFormat: formatTick,
  } as const;
  const chosen = budgets.filter((each) => each.budget === budget);
  return {
    marginTop: 16,
    marginBottom: 36,
    marginLeft: 44,
    style: { fontSize: '11px' },
    x: { ...look, ...(axis.log && log) },
    y: {
      label: null,
      grid: true,
      ticks: 6,
      tickSize: 0,
      ...(measure === 'perplexity' && axis.by !== 'rows'
        ? { type: 'log', tickFormat: formatTick }
        : { nice: true }),
    },
    marks: [
      // As `text`, since a log scale leaves some of a `tickFormat`'s labels out.
      budgets.length > 0
        ? Plot.axisX(
            budgets.map(({ x }) => x),
            { ...look, text: budgets.map((each) => each.label) },
          )
        : null,
      Plot.ruleX(chosen, { x: 'x', stroke: 'var(--accent-soft)', strokeWidth: 16 }),
      ...levels.map(({ value, dashes }) =>
        Plot.ruleY([value], { stroke: 'var(--text)', strokeDasharray: dashes }),
      ),
      Plot.text(levels, {
        y: 'value',
        text: 'name',
        frameAnchor: 'left',
        dx: 4,
        dy: -8,
        fill: 'var(--text)',
      }),
      ...lines.flatMap(bandedLine),
    ],
  };
}
