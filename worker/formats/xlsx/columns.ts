import { buildColumns } from '../csv/columns.ts';
import type { Column, ReadOptions } from '../table.ts';
import { isoOf, textOf, type Cell } from './cells.ts';

const SAMPLE_ROWS = 200;
const ROWS_PER_TICK = 1 << 12;

/** Types the columns as those of a CSV are, so that numbers stored as text are numbers. */
export async function typeColumns(
  file: string,
  names: string[],
  rows: Cell[][],
  { job, decimal }: ReadOptions,
): Promise<{ columns: Column[]; warnings: string[] }> {
  const { columns, warnings } = await buildColumns(
    {
      file,
      separator: '\t',
      names,
      sample: rows.slice(0, SAMPLE_ROWS).map((cells) => cells.map(standIn)),
      capacity: rows.length,
      async scan(visit) {
        rows.forEach((cells, row) => {
          if (row % ROWS_PER_TICK === 0) job.throwIfCancelled();
          visit(cells.map(standIn));
        });
      },
    },
    decimal,
  );
  const restored = columns.map((column, index) =>
    restore(
      column,
      rows.map((cells) => cells[index]),
    ),
  );
  return { columns: restored, warnings };
}

/** A true number is typed by its whole part, since it says nothing of how text marks decimals. */
function standIn(cell: Cell): string {
  if (typeof cell !== 'number') return textOf(cell);
  return String(Math.min(Math.trunc(Math.abs(cell)), Number.MAX_SAFE_INTEGER));
}

function restore(column: Column, cells: Cell[]): Column {
  cells.forEach((cell, row) => {
    if (typeof cell !== 'number') return;
    if (column.kind === 'number') column.values[row] = cell;
    if (column.kind === 'text') column.values[row] = String(cell);
  });
  if (column.kind !== 'text') return column;

  const filled = cells.filter((_, row) => column.values[row] !== null);
  if (filled.every((cell) => typeof cell === 'boolean')) return { ...column, spells: 'boolean' };
  if (!filled.every((cell) => cell instanceof Date)) return column;
  const daysOnly = filled.every((date) => isoOf(date).endsWith('T00:00:00'));
  const values = daysOnly
    ? column.values
    : cells.map((cell) => (cell instanceof Date ? isoOf(cell) || null : null));
  return { ...column, values, spells: 'time' };
}
