import type { Curve, Diagnostic, FigureTable } from '../../../protocol/methods/diagnostics.ts';
import { formatCount, rounded } from '../../../protocol/words.ts';
import { valuesAt } from '../../compute/order.ts';
import { histogramOf, thinned } from '../diagnostics.ts';
import type { Trace, Trend } from './trend.ts';
import type { Window } from './windows.ts';

const MOST_SERIES = 4;
const MOST_HISTOGRAMS = 3;
const MOST_LINES = 12;

/** One stretch of training on a set of windows. */
export interface Stretch {
  trend: Trend;
  windows: { centre: number; size: number }[];
  /** How many different rows had been trained on by its end. */
  distinct: number;
}

/** The positions of the largest sources that have a ranked row. */
function largest(windows: Window[], most: number): number[] {
  const sizeAt = (at: number): number => windows[at].ranking.length;
  const filled = [...windows.keys()].filter((at) => sizeAt(at) > 0);
  return filled.sort((a, b) => sizeAt(b) - sizeAt(a)).slice(0, most);
}

function titled(title: string, shown: unknown[], all: unknown[]): string {
  return shown.length < all.length ? `${title} (the ${shown.length} largest sources)` : title;
}

export function lossCurve({ steps, losses }: Trace, trends: Trend[], warmUp?: number): Curve {
  const x = trends.flatMap(({ first, last }) => [first, last]);
  const y = x.map((step, at) => trends[at >> 1].intercept + trends[at >> 1].slope * step);
  return {
    type: 'curve',
    title: 'The loss, and the slopes that move the windows',
    xLabel: 'Step',
    yLabel: 'Batch loss',
    series: [
      { name: 'Fitted slope', x, y },
      { name: 'Batch loss', ...thinned(steps, losses) },
    ],
    marks: warmUp === undefined ? [] : [{ x: warmUp, label: 'end of warm-up' }],
  };
}

/** The mix, where the windows lie, and their hard edges, at which noise gathers. */
export function windowCharts(
  windows: Window[],
  losses: Float32Array,
  sourceRows: Int32Array,
): Diagnostic[] {
  const listed = largest(windows, MOST_LINES).map((at) => windows[at]);
  const mix: FigureTable = {
    type: 'table',
    title: titled('The mix', listed, windows),
    columns: ['Source', 'Median perplexity', 'Rows', 'Centre (percentile)'],
    rows: listed.map(({ name, medianPerplexity, rows, ranking, centre }) => [
      name,
      rounded(medianPerplexity),
      `${formatCount(rows.length)} of ${formatCount(ranking.length)}`,
      rounded(centre),
    ]),
  };
  const histograms = listed.slice(0, MOST_HISTOGRAMS).map(({ name, rows, ranking }) =>
    histogramOf(windows.length > 1 ? `The window in ${name}` : 'The window', 'Log perplexity', [
      { name: 'In the window', values: valuesAt(losses, rows) },
      { name: 'All rows', values: valuesAt(losses, ranking) },
    ]),
  );
  const each = Math.floor(MOST_LINES / listed.length);
  const edges: FigureTable = {
    type: 'table',
    title: 'The hardest rows in the windows, where noise gathers',
    columns: ['Source', 'Row', 'Log perplexity'],
    rows: listed.flatMap(({ name, rows }) =>
      Array.from(rows.slice(-each).reverse(), (row) => [
        name,
        String(sourceRows[row]),
        rounded(losses[row]),
      ]),
    ),
  };
  return [mix, ...histograms, edges];
}

/** How the windows moved. `windows` are the last ones, which name the sources. */
export function historyCharts(stretches: Stretch[], windows: Window[]): Diagnostic[] {
  const shown = largest(windows, MOST_SERIES);
  const x = stretches.flatMap(({ trend }) => [trend.first, trend.last]);
  const overTime = (title: string, yLabel: string, field: 'centre' | 'size'): Curve => ({
    type: 'curve',
    title: titled(title, shown, windows),
    xLabel: 'Step',
    yLabel,
    series: shown.map((source) => ({
      name: windows[source].name,
      x,
      y: x.map((_, at) => stretches[at >> 1].windows[source][field]),
    })),
  });
  const moves: FigureTable = {
    type: 'table',
    title: stretches.length > MOST_LINES ? 'The last stretches' : 'Each stretch',
    columns: ['Steps', 'Slope', 'Calls for', 'Rows seen'],
    rows: stretches
      .slice(-MOST_LINES)
      .map(({ trend: { first, last, slope, move }, distinct }) => [
        `${formatCount(first)}–${formatCount(last)}`,
        slope.toPrecision(2),
        move,
        distinct,
      ]),
  };
  return [
    moves,
    overTime('Where the windows lie', 'Centre (percentile)', 'centre'),
    ...(windows.length > 1 ? [overTime('The mix over time', 'Rows', 'size')] : []),
  ];
}
