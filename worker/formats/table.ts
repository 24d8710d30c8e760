import type { Job } from '../compute/job.ts';

/** Missing values are NaN. Float32 only where the source is float32 or the table is wide. */
export interface NumberColumn {
  kind: 'number';
  name: string;
  values: Float64Array | Float32Array;
  /** The few cells that hold something other than a number, by row. Their values are NaN. */
  strays?: Map<number, string>;
}

/** Missing values are null. */
export interface TextColumn {
  kind: 'text';
  name: string;
  values: (string | null)[];
}

/** One array per row, row after row. A missing vector is all NaN. */
export interface VectorColumn {
  kind: 'vector';
  name: string;
  /** The shape of one row's array, such as [128] or [28, 28]. */
  shape: number[];
  /** Values per row: the product of `shape`. */
  width: number;
  /** Bytes stay bytes, since they are usually pixels. */
  values: Float32Array | Uint8Array;
}

export type Column = NumberColumn | TextColumn | VectorColumn;

/** What every reader gives. Rows are numbered from 0 as pandas or numpy would number them. */
export interface Table {
  /** The file's name without its folder, for messages. */
  file: string;
  rowCount: number;
  /** Names are distinct and not empty. */
  columns: Column[];
  /** False when the reader made up the column names. */
  named: boolean;
  /** What the reader assumed or passed over that the curator should know, as whole sentences. */
  warnings: string[];
}

export interface ReadOptions {
  job: Job;
  /** The row count of the file that this one accompanies. Settles what a bare list leaves open. */
  expectedRows?: number;
  /** Overrides detection for text files: any name that iconv-lite knows. */
  encoding?: string;
  /** Overrides detection of the decimal mark in text files. */
  decimal?: '.' | ',';
  /** Overrides detection of a header line in text files. */
  header?: boolean;
}
