import type { RowDetail } from '../../protocol/dataset.ts';
import { UsageError } from '../../protocol/errors.ts';
import { cellText } from './cells.ts';
import { columnsWith, type Dataset } from './dataset.ts';
import { picturesOf } from './pictures.ts';
import type { SourceColumn } from './sources.ts';

const MOST_COLUMNS = 8;
const LONGEST_CELL = 1000;

/** The columns that best tell a curator which row this is. The label is shown apart from them. */
export function shownColumns(dataset: Dataset): SourceColumn[] {
  const roles = (['id', 'ignore', 'features'] as const).flatMap((role) =>
    columnsWith(dataset, role),
  );
  const vectors = picturesOf(dataset) ? [] : columnsWith(dataset, 'vector');
  return [...roles.filter((column) => column.kind !== 'vector'), ...vectors].slice(0, MOST_COLUMNS);
}

export async function rowDetails(dataset: Dataset, rows: number[]): Promise<RowDetail[]> {
  const beyond = rows.find((row) => row >= dataset.sources.rowCount);
  if (beyond !== undefined) throw new UsageError(`There is no row ${beyond}.`);
  const [columns, pictureOf] = [shownColumns(dataset), picturesOf(dataset)];
  return Promise.all(
    rows.map(async (row) => ({
      row,
      cells: columns.map((column) => cellText(column, row).slice(0, LONGEST_CELL)),
      picture: (await pictureOf?.(row)) ?? null,
    })),
  );
}
