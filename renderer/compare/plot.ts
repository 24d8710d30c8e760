import * as Plot from '@observablehq/plot';
import { ALL_ROWS, type ComparisonSetting, type Measure } from '../../protocol/comparison.ts';
import { lineOf } from '../../protocol/palette.ts';
import { meanOf, type Standing } from '../../protocol/standings.ts';

/** A measure against the rows kept, with a band of one standard error about each line. */
export function comparisonPlot(
  standings: Standing[],
  measure: Measure,
  setting: ComparisonSetting,
  budget: string,
): Plot.PlotOptions {
  const edge =
    (side: number) =>
    (each: Standing): number =>
      meanOf(each, measure) + side * (each.values[measure]?.stderr ?? 0);
  const subsets = standings.filter(({ method, rows }) => method !== ALL_ROWS && rows > 0);
  const all = standings.filter(({ method }) => method === ALL_ROWS);
  const baseline = subsets.filter(({ method }) => method === 'random');
  const ticks = new Map(baseline.map((each) => [each.rows, each.budget]));
  const sizes = subsets.map(({ rows }) => rows);

  const lines = setting.methods.flatMap(({ id }) => {
    const [line, { colour, dashes }] = [
      subsets.filter(({ method }) => method === id),
      lineOf(id, setting.methods),
    ];
    return [
      Plot.areaY(line, { x: 'rows', y1: edge(-1), y2: edge(1), fill: colour, fillOpacity: 0.18 }),
      Plot.line(line, {
        x: 'rows',
        y: edge(0),
        stroke: colour,
        strokeWidth: 2,
        strokeDasharray: dashes,
      }),
      Plot.dot(line, { x: 'rows', y: edge(0), fill: colour, r: 3 }),
    ];
  });
  return {
    marginTop: 16,
    marginBottom: 36,
    marginLeft: 36,
    style: { fontSize: '11px' },
    x: {
      type: 'log',
      domain: [Math.min(...sizes) / 1.1, Math.max(...sizes) * 1.1],
      label: 'Rows kept (log scale)',
      labelAnchor: 'center',
      labelArrow: false,
      ...(ticks.size > 0 && {
        ticks: [...ticks.keys()],
        tickFormat: (rows: number) => ticks.get(rows),
      }),
      tickSize: 3,
    },
    y: { label: null, grid: true, nice: true, ticks: 6, tickSize: 0 },
    marks: [
      Plot.ruleX(
        baseline.filter((each) => each.budget === budget),
        { x: 'rows', stroke: 'var(--accent-soft)', strokeWidth: 16 },
      ),
      Plot.ruleY(all, { y: edge(0), stroke: 'var(--text)' }),
      Plot.text(all, {
        y: edge(0),
        text: 'title',
        frameAnchor: 'left',
        dx: 4,
        dy: -8,
        fill: 'var(--text)',
      }),
      ...lines,
    ],
  };
}
