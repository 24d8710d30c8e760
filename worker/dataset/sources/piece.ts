import type { Split } from '../../../protocol/dataset/dataset.ts';
import type { Column, Table } from '../../formats/table.ts';
import { withoutSplit } from './splits.ts';

/** A column, and what its file says about it. */
export type SourceColumn = Column & {
  file: string;
  /** Whether it was all that its file or array held. */
  alone: boolean;
  /** False when the reader made its name up. */
  named: boolean;
  fromLabelsFile: boolean;
  /** Whether it is the key of `key=value` folders. */
  fromFolder?: boolean;
  /** Whether it is a recorded run's embeddings, which change as training goes on. */
  fromRecording?: boolean;
};

/** Some rows and columns of a dataset, on their way to being put together. */
export interface Piece {
  /** For messages. */
  file: string;
  rowCount: number;
  columns: SourceColumn[];
  split: Split | undefined;
  /** Whether the curator gave the split, rather than a name suggesting it. */
  splitGiven: boolean;
  /** One of several arrays in a file, which need not all describe rows. */
  isPart: boolean;
  /** The tables whose rows these are, one after another. A joined file adds only columns. */
  stack: Table[] | undefined;
}

export interface Origin {
  split: Split | undefined;
  splitGiven: boolean;
  isLabelsFile: boolean;
}

const SHARD_NUMBER = /[-_. ]\d+(-of-\d+)?(-[0-9a-f]{8,})?(?=\.|$)/i;

/** "train-00001-of-00004.parquet" is "train.parquet"; undefined for a name without a number. */
export function shardFamily(file: string): string | undefined {
  // numpy numbers the arrays that it is given no names for.
  return SHARD_NUMBER.test(file) && !/\barr_\d+$/.test(file)
    ? file.replace(SHARD_NUMBER, '')
    : undefined;
}

export function pieceOf(table: Table, { split, splitGiven, isLabelsFile }: Origin): Piece {
  const { rowCount, part, partitionKeys = [] } = table;
  const alone = table.columns.length - partitionKeys.length === 1;
  const isPart = alone && part === table.columns[0].name;
  const named = table.named && !isPart;
  const file = isPart ? `${table.file}, array ${part}` : table.file;
  const columns = table.columns.map((column): SourceColumn => {
    if (partitionKeys.includes(column.name))
      return {
        ...column,
        file,
        alone: false,
        named: true,
        fromLabelsFile: isLabelsFile,
        fromFolder: true,
      };
    // A bare list is named after its file, as an array is.
    const name =
      alone && !named && column.name === 'column 1'
        ? file.replace(/^.*\/|(\.\w+)?(\.gz)?$/g, '') || column.name
        : column.name;
    return { ...column, name, file, alone, named, fromLabelsFile: isLabelsFile };
  });
  // The columns are left behind, so that they can be freed once they have been stacked.
  const stack = [{ ...table, columns: [] }];
  return {
    file,
    rowCount,
    columns,
    split,
    splitGiven,
    isPart,
    stack,
  };
}

/** The name under which a column meets its like in another split: x_test meets x_train as x. */
export function meetingName(column: SourceColumn): string {
  if (column.named || !column.alone) return column.name;
  return (
    withoutSplit(shardFamily(column.name) ?? column.name) ||
    (column.kind === 'vector' ? 'vectors' : 'values')
  );
}

/** How much a piece says about each row. The one that says most gives the dataset its order. */
export function weightOf({ columns, rowCount, isPart }: Piece): number {
  const weight = (column: Column): number =>
    column.kind === 'vector' ? 1000 + column.width : column.kind === 'image' ? 1e6 : 1;
  // Among a file's arrays, a wide one with few rows is a lookup table rather than the data.
  return (
    (isPart ? rowCount : 1) *
    columns.reduce((sum, column) => sum + (column.fromLabelsFile ? 0 : weight(column)), 0)
  );
}
