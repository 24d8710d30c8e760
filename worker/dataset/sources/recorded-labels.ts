/** Checks a table's order against the labels that a run was trained towards, before it has roles. */
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import type { Piece } from './piece.ts';

const MOST_ROWS = 20_000;
/** With fewer rows to each value, any column agrees with the labels by chance. */
const FEWEST_ROWS_A_VALUE = 10;

/**
 * The share of rows whose label is the commonest among the rows with their value, which needs no
 * agreement on the classes' names. Undefined for values that are too many to be labels.
 */
function purity(
  rows: number[],
  labels: string[],
  valueOf: (row: number) => string,
): number | undefined {
  const counts = new Map<string, Map<string, number>>();
  for (const [at, row] of rows.entries()) {
    const value = valueOf(row);
    const own = counts.get(value) ?? new Map<string, number>();
    counts.set(value, own.set(labels[at], (own.get(labels[at]) ?? 0) + 1));
    if (counts.size * FEWEST_ROWS_A_VALUE > rows.length) return undefined;
  }
  const commonest = Array.from(counts.values(), (own) => Math.max(...own.values()));
  return commonest.reduce((sum, count) => sum + count, 0) / rows.length;
}

/**
 * Whether the table has columns that could be labels, and none of them comes even half-way from
 * chance to agreeing with the recorded ones. `places` gives each row's place in the recording.
 */
export function contradictsLabels(table: Piece, recorded: Column, places?: Int32Array): boolean {
  const labelOf = (row: number): string =>
    places?.[row] === -1 ? '' : cellText(recorded, places?.[row] ?? row);
  const count = Math.min(table.rowCount, MOST_ROWS);
  const spread = Array.from({ length: count }, (_, at) =>
    Math.floor((at * table.rowCount) / count),
  );
  const rows = spread.filter((row) => labelOf(row) !== '');
  const labels = rows.map(labelOf);
  const chance = purity(rows, labels, () => '');
  if (chance === undefined || rows.length === 0) return false;
  let hasCandidate = false;
  for (const column of table.columns) {
    if (column.kind === 'vector' || column.kind === 'image') continue;
    const found = purity(rows, labels, (row) => cellText(column, row));
    if (found !== undefined && found >= (1 + chance) / 2) return false;
    hasCandidate ||= found !== undefined;
  }
  return hasCandidate;
}
