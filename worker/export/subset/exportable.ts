import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Task } from '../../../protocol/dataset/tasks.ts';
import type { Recipe } from '../../../protocol/methods/results.ts';
import type { Labels } from '../../dataset/labels.ts';
import type { Annotated } from '../../dataset/layouts/annotated.ts';
import type { Column, ImageColumn, Table, VectorColumn } from '../../formats/table.ts';
import type { CorrectedColumn } from '../corrections/corrected-column.ts';

/** What an export must change so that it carries the edited labels. */
export interface Corrections {
  before: Labels;
  after: Labels;
  /** The label column; or those that change or are added, where each label has its own. */
  columns: CorrectedColumn[];
  /** The labels as they were, and who changed each. Left out unless the curator asks for them. */
  history?: { original: Column; origin: Column; warnings: string[] };
  /** For an export that has columns. */
  warnings: string[];
}

/** What a method says of each token of its kept rows. */
export interface TokenMasks {
  /** Whose tokens they are, as a phrase. */
  origin: string;
  /** Positions in `maskValues`; none for a row without token signals. */
  labelsOf(row: number): Uint8Array;
  /** Null where the signals do not spell them. */
  tokensOf(row: number): string[] | null;
  /** Where the signals have the model's own ids. */
  idsOf?(row: number): number[] | undefined;
}

/** A selection, and the dataset that it was made from. Rows are source rows throughout. */
export interface Exportable {
  rowCount: number;
  /** The source's, with any corrected labels in place. */
  columns: Column[];
  corrections?: Corrections;
  /** The tables whose rows, one after another, are the dataset's; undefined once rows are unnested. */
  stack: Table[] | undefined;
  /** For each row, its position in `splits`. Without it, every row is a training row. */
  splitOfRow?: Uint8Array;
  /** The column that Winnow made to say which file each row came from. */
  splitColumn?: Column;
  /** The files and folders that were read. Nothing is written over them, or into the folders. */
  sourcePaths: string[];
  idColumn: Column | undefined;
  task: Task;
  labelColumn: Column | undefined;
  /** The row's label as an edit spells it; null where it has none. */
  className(row: number): string | null;
  /** Picture files, or arrays of pixels. */
  pictures: ImageColumn | VectorColumn | undefined;
  /** For detection: the annotation files that a dataset is cut from. */
  annotated?: Annotated;
  /** Ascending. A row of a test split is in neither. */
  kept: Int32Array;
  dropped: Int32Array;
  /** Whether the curator dropped the row, which may be of any split. */
  isDiscarded?(row: number): boolean;
  /** In step with `kept`, from a method that gives them. */
  weights?: Float32Array;
  masks?: TokenMasks;
  /** Why a row is not kept, or had its label corrected by a step. */
  reasonOf?(row: number): { text: string } | undefined;
  /** The method's scores, and its title. */
  scores: ScoreColumn[];
  scorer?: string;
  recipe(): Promise<Recipe>;
}
