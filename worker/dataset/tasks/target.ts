import { counted, quoted } from '../../../protocol/words.ts';
import type { Labels } from '../labels.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { listText } from './cell-lists.ts';
import type { LabelForm } from './label-form.ts';

/** What reading the label columns comes to. */
export interface Target {
  labels: Labels;
  form?: LabelForm;
  warnings: string[];
  /** For several labels: how many rows have an empty cell, which can be read in two ways. */
  emptyCells?: number;
  /** Whether the labels have their names from `Sources.labelNames`. */
  usesLabelNames?: boolean;
}

/** Says that `rows` hold something other than `wanted`, and so have no label. */
export function unreadWarning(column: SourceColumn, rows: number[], wanted: string): string[] {
  if (rows.length === 0) return [];
  const [row, others] = [rows[0], rows.length - 1];
  const cell = listText(column, row);
  const rest = others > 0 ? ` The same goes for ${counted(others, 'other row')}.` : '';
  return [
    `${column.file}, row ${row}, column ${quoted(column.name)}: ${cell ? quoted(cell) : 'the cell'} is not ${wanted}, so the row is unlabelled.${rest}`,
  ];
}
