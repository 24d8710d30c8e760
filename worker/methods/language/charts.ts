import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { FigureTable, Scatter } from '../../../protocol/methods/diagnostics.ts';
import { rounded } from '../../../protocol/words.ts';
import { groupRows, positions, sumOf } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import type { Groups } from './groups.ts';

export const MOST_POINTS = 1000;
export const MOST_TABLE_ROWS = 12;

type Axis = Pick<ScoreColumn, 'name' | 'values'>;

/** The mean of the finite values at `rows`, for a table. */
export function meanAt(values: ArrayLike<number>, rows: Int32Array): number | string {
  const finite = Array.from(rows, (row) => values[row]).filter(Number.isFinite);
  return finite.length > 0 ? rounded(sumOf(finite) / finite.length) : '';
}

/** A sample of the rows on two scores. It is the same sample at any budget. */
export function keptScatter(title: string, x: Axis, y: Axis, kept: Int32Array): Scatter {
  const placed = positions(x.values.length).filter((row) =>
    Number.isFinite(x.values[row] + y.values[row]),
  );
  const [shown, isKept] = [[...new Random(0).sample(placed, MOST_POINTS)], new Set(kept)];
  return {
    type: 'scatter',
    title,
    xLabel: x.name,
    yLabel: y.name,
    x: shown.map((row) => x.values[row]),
    y: shown.map((row) => y.values[row]),
    highlight: { name: 'Kept', points: shown.map((row) => isKept.has(row)) },
  };
}

/** What the largest sources score and give; nothing where there is only one. */
export function sourceTables(
  { names, ofRow }: Groups,
  score: Axis,
  kept: Int32Array,
): FigureTable[] {
  if (names.length < 2) return [];
  const [all, taken] = [positions(ofRow.length), kept].map((rows) =>
    groupRows(rows, ofRow, names.length),
  );
  const largest = [...names.keys()].sort((a, b) => all[b].length - all[a].length);
  return [
    {
      type: 'table',
      title: names.length > MOST_TABLE_ROWS ? 'The largest sources' : 'Sources',
      columns: ['Source', 'Rows', 'Kept', `${score.name} (mean)`],
      rows: largest
        .slice(0, MOST_TABLE_ROWS)
        .map((at) => [names[at], all[at].length, taken[at].length, meanAt(score.values, all[at])]),
    },
  ];
}
