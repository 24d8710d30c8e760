import type { Curve, FigureTable, Scatter } from '../../../protocol/methods/diagnostics.ts';
import { positions, valuesAt } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import { thinned } from '../diagnostics.ts';

const SCORE_LABEL = 'Influence (log 10)';
const MOST_POINTS = 1000;
const MOST_CLASSES = 12;

/** `ranking` runs from the lowest score to the highest. */
export function sortedScores(logs: Float32Array, ranking: Int32Array, budget: number): Curve {
  const ranks = positions(ranking.length).map((at) => at + 1);
  return {
    type: 'curve',
    title: 'Influence in rising order',
    xLabel: 'Rows',
    yLabel: SCORE_LABEL,
    series: [{ name: 'influence', ...thinned(ranks, valuesAt(logs, ranking)) }],
    marks: [{ x: budget, label: 'budget' }],
  };
}

export function fragileOrHarmful(
  logs: Float32Array,
  signed: Float32Array,
  ranking: Int32Array,
  isKept: Uint8Array,
): Scatter {
  const shown = thinned(ranking, ranking, MOST_POINTS).x;
  return {
    type: 'scatter',
    title: 'Fragile rows: harmful or useful?',
    xLabel: 'Change in target loss without the row',
    yLabel: SCORE_LABEL,
    x: shown.map((row) => signed[row]),
    y: shown.map((row) => logs[row]),
    highlight: { name: 'dropped', points: shown.map((row) => !isKept[row]) },
    marks: [{ x: 0, label: 'harmful to the left' }],
  };
}

export function removalsByClass(
  { target: { members, classNames } }: Pool,
  isKept: Uint8Array,
): FigureTable {
  const classes = members
    .map((rows, at) => ({
      name: classNames[at],
      size: rows.length,
      dropped: rows.reduce((count, row) => count + 1 - isKept[row], 0),
    }))
    .filter(({ size }) => size > 0)
    .sort((a, b) => b.dropped / b.size - a.dropped / a.size);
  return {
    type: 'table',
    title: 'Classes trimmed most',
    columns: ['Class', 'Dropped', 'Rows'],
    rows: classes.slice(0, MOST_CLASSES).map(({ name, dropped, size }) => [name, dropped, size]),
  };
}
