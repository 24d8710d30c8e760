import { columnsWith, pictureColumn, type Dataset } from '../dataset.ts';
import { profileOf } from '../roles/profile.ts';
import type { Column } from '../../formats/table.ts';

/** More than anyone reads to label one row. */
const MOST_COLUMNS = 40;

export const NOTHING_TO_SHOW =
  'The dataset has no text, pictures or ids, so whoever labels these rows has only their indices to go by.';

/** What a person reads to label a row: its text, or where it has no text or picture, its cells. */
export function tellingColumns(dataset: Dataset): Column[] {
  const texts = columnsWith(dataset, 'text');
  if (texts.length > 0 || pictureColumn(dataset)) return texts;
  return [...columnsWith(dataset, 'group', 'ignore'), ...columnsWith(dataset, 'features')]
    .filter(
      (column) =>
        (column.kind === 'text' || column.kind === 'number') && profileOf(column).filled > 0,
    )
    .slice(0, MOST_COLUMNS);
}
