import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Labels } from '../../dataset/labels.ts';
import type { LabelForm } from '../../dataset/tasks/label-form.ts';
import type { Column, TextColumn } from '../../formats/table.ts';
import { textAt } from '../writers/values.ts';

/** A row's cell as its file spells it, from which new cells take their style. */
export interface Model {
  row: number;
  cell: string;
}

/**
 * Given the models, gives what turns a row's old cell into its new one. `decimal` is the mark that
 * the file's other columns use.
 */
export type Speller = (
  models: Model[],
  decimal?: OpenOptions['decimal'],
) => (old: string, row: number) => string;

/** A column of labels, or of one label, with the edits in it. */
export interface CorrectedColumn {
  /** The source's column that `column` stands in for; undefined where that is added. */
  replaced: Column | undefined;
  column: Column;
  isChanged(row: number): boolean;
  /** What to say if a typed file's column cannot hold the new cells. */
  misfit: string;
  /**
   * Left out for classes, which are spelled as another row of the class is. All of a dataset's
   * columns have the same ascending `modelRows`.
   */
  cells?: { modelRows: number[]; speller: Speller };
  /** A regression's new number, with any digits that a float32 `column` has lost. */
  numberAt?(row: number): string;
}

/** What the source's form of label has to take in. */
export interface Changes {
  /** With the source's labels. */
  dataset: Dataset;
  form: LabelForm;
  after: Labels;
  /** The rows whose label is not the source's. */
  rows: number[];
  /** Collects what the curator should know of how they are written. */
  warnings: string[];
}

const MOST_MODELS = 500;

/** The first row of each label, up to as many as show a file's style. */
export function firstRowsOfLabels({ ofRow }: Labels, most = MOST_MODELS): number[] {
  const firsts = new Map<number, number>();
  for (let row = 0; row < ofRow.length && firsts.size < most; row++)
    if (ofRow[row] !== UNLABELLED && !firsts.has(ofRow[row])) firsts.set(ofRow[row], row);
  return [...firsts.values()];
}

export function changeTest({ dataset, after }: Changes): (row: number) => boolean {
  return (row) => after.ofRow[row] !== dataset.labels.ofRow[row];
}

/** The column as text, with `rows` spelled anew in the style of its other cells. */
export function respelled(
  given: Column,
  { modelRows, speller }: NonNullable<CorrectedColumn['cells']>,
  rows: number[],
  rowCount: number,
): TextColumn {
  const values = Array.from({ length: rowCount }, (_, row) => textAt(given, row));
  const spell = speller(modelRows.map((row) => ({ row, cell: values[row] ?? '' })));
  for (const row of rows) values[row] = spell(values[row] ?? '', row) || null;
  const spells = given.kind === 'text' ? given.spells : given.kind === 'vector' && 'json';
  return { kind: 'text', name: given.name, path: given.path, values, ...(spells && { spells }) };
}
