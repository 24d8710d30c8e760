import type { Job } from '../compute/job.ts';
import type { ByteSource } from './source.ts';

interface Named {
  name: string;
  /** For a field lifted out of a nested record, such as `meta.source`: the keys that lead to it. */
  path?: string[];
  /** What the file's format says that the column is, which spares a guess. */
  role?: 'label' | 'id' | 'ignore';
  /** For numbers from an array: numpy's code for their type, such as `f4` or `b1`. */
  dtype?: string;
  /**
   * By row, the cells that may be lists of labels and that `values` does not give back: "2,14" among
   * numbers, or a list of another length among vectors.
   */
  written?: Map<number, string>;
}

/** Missing values are NaN. Float32 only where the source is float32 or the table is wide. */
export interface NumberColumn extends Named {
  kind: 'number';
  values: Float64Array | Float32Array;
  /** The few cells that hold something other than a number, by row. Their values are NaN. */
  strays?: Map<number, string>;
}

/** Missing values are null. */
export interface TextColumn extends Named {
  kind: 'text';
  values: (string | null)[];
  /**
   * What the text stands for, so that an export can put it back: `true` and `false`; whole numbers
   * too long for a double; ISO 8601 times; compact JSON of a list or record; base64 of bytes.
   */
  spells?: 'boolean' | 'integer' | 'time' | 'json' | 'bytes';
  /** A word, such as "N/A", that was read as a missing value in this column. */
  missingWord?: string;
  /** Where the format says that a cell can hold several labels, and some do: what joins them here. */
  delimiter?: string;
}

/** One array per row, row after row. A missing vector is all NaN. */
export interface VectorColumn extends Named {
  kind: 'vector';
  /** The shape of one row's array, such as [128] or [28, 28]. */
  shape: number[];
  /** Values per row: the product of `shape`. */
  width: number;
  /** Bytes stay bytes, since they are usually pixels. */
  values: Float32Array | Uint8Array;
  /** The source lists only values that are not 0 and states no width, so a file that belongs with it may be wider. */
  sparse?: boolean;
  /** For libsvm: the index of the first value. Where one file counts from 0, those with it do too. */
  firstIndex?: number;
  /** Why a row is all NaN, where the source held something, such as "has 3 values, not 384". */
  faults?: Map<number, string>;
}

/** Encoded pictures, which stay where they are until they are asked for. */
export interface ImageColumn extends Named {
  kind: 'image';
  /** Each picture's path as the source gives it, with `/`; null where it has none. */
  values: (string | null)[];
  /** The picture file's bytes. Rejects with an `InputError` whose message is just the cause. */
  read(row: number): Promise<Uint8Array>;
  /** Changes whenever the picture does, and is cheap. */
  stamp(row: number): Promise<string>;
}

export type Column = NumberColumn | TextColumn | VectorColumn | ImageColumn;

/** The rows as the file spells them, read again on each scan, for an export that changes nothing. */
export type Verbatim =
  | {
      format: 'csv';
      separator: string;
      /** Null where the file has no header line. */
      header: string[] | null;
      rows(job: Job): AsyncIterable<string[][]>;
    }
  /** Each record as JSON on one line. */
  | { format: 'jsonl'; rows(job: Job): AsyncIterable<string[]> };

/** What every reader gives. Rows are numbered from 0 as pandas or numpy would number them. */
export interface Table {
  /** The file's name without its folder, for messages. */
  file: string;
  /** Which array or sheet this is, in a file that holds several. */
  part?: string;
  rowCount: number;
  /** Names are distinct and not empty. */
  columns: Column[];
  /** False when the reader made up the column names. */
  named: boolean;
  /** The names of the last columns, where those come from `key=value` folders, not from the file. */
  partitionKeys?: string[];
  /** What the reader assumed or passed over that the curator should know, as whole sentences. */
  warnings: string[];
  /** For each column that the file stores as numbered classes, or lists of them: their names, by number. */
  classOrders?: Map<string, string[]>;
  /** Gives `rowCount` rows, in batches. */
  verbatim?: Verbatim;
  /** The file, and the columns that came from it, for an export that is cut from its own rows. */
  origin?: { source: ByteSource; names: string[] };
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
  /** The sheet of a workbook to read, in place of the first that holds data. */
  sheet?: string;
}
