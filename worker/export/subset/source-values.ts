/**
 * Readers trim text, take "" for missing and narrow numbers to float32, which suits computing. For a
 * conversion to another format, this reads the files again and puts their own values back.
 */
import type { Job } from '../../compute/job.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import { isFields, isList, jsonOf, type Value } from '../../formats/records/value.ts';
import type { Column, NumberColumn, TextColumn, VectorColumn } from '../../formats/table.ts';
import type { CorrectedColumn } from '../corrections/corrected-column.ts';
import { storedFormatOf } from '../stored/formats.ts';
import { textAt } from '../writers/values.ts';
import type { Exportable } from './exportable.ts';
import { ownNames, type SourceFile } from './source-files.ts';
import { allIn, cellNames, chosenRows } from './verbatim.ts';

interface Restorer {
  /** `isCell` says that the value is a CSV's, where everything is text. */
  see(row: number, value: Value, isCell: boolean): void;
  finish(): Column;
}

function textRestorer(column: TextColumn): Restorer {
  const values = column.values.slice();
  return {
    see(row, value, isCell) {
      if (typeof value !== 'string' || value === values[row]) return;
      if (!isCell || value !== '') values[row] = value;
    },
    finish: () => ({ ...column, values }),
  };
}

function numberRestorer(column: NumberColumn): Restorer {
  let wide: Float64Array | undefined;
  // JSON may hold a code such as "10115" in quotes, and it stays text if every row does.
  let quoted: (string | null)[] | undefined;
  let isBare = false;
  return {
    see(row, value, isCell) {
      if (!isCell && typeof value === 'string') {
        (quoted ??= new Array(column.values.length).fill(null))[row] = value;
      } else if (value !== null) isBare = true;
      const number = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
      if (number === column.values[row] || Math.fround(number) !== column.values[row]) return;
      (wide ??= Float64Array.from(column.values))[row] = number;
    },
    finish() {
      const { name, path } = column;
      if (quoted && !isBare) return { kind: 'text', name, path, values: quoted };
      return wide ? { ...column, values: wide } : column;
    },
  };
}

function listRestorer(column: VectorColumn, rowCount: number, rows: Int32Array): Restorer {
  const values = new Array<string | null>(rowCount).fill(null);
  return {
    see(row, value) {
      const list = typeof value === 'string' ? parseJson(value) : value;
      if (isList(list)) values[row] = jsonOf(list);
    },
    finish() {
      for (const row of rows) values[row] ??= textAt(column, row);
      return { kind: 'text', name: column.name, path: column.path, values, spells: 'json' };
    },
  };
}

/** Token ids, or lists that were not all of one length. Embeddings stay float32. */
function isMoreThanVectors({ values, faults }: VectorColumn): boolean {
  if (faults?.size) return true;
  return values instanceof Float32Array && values.every((value) => !(value % 1));
}

function restorerOf(
  column: Column,
  corrected: CorrectedColumn | undefined,
  source: Exportable,
  rows: Int32Array,
): Restorer | undefined {
  // Corrected classes are spelled as they are named, or "2.0" would part from "2".
  if (corrected && !corrected.cells && corrected.replaced?.kind !== 'text') return undefined;
  if (column.kind === 'text') return column.spells ? undefined : textRestorer(column);
  if (column.kind === 'number') return numberRestorer(column);
  const isList = column.kind === 'vector' && isMoreThanVectors(column);
  return isList ? listRestorer(column, source.rowCount, rows) : undefined;
}

function valueAt(record: Value | undefined, path: string[]): Value | undefined {
  return path.reduce((value, key) => (isFields(value) ? value.get(key) : undefined), record);
}

/** Shows each of the file's `rows` to `visit` as a record, which has at least the fields `names`. */
async function visitRecords(
  file: SourceFile,
  names: Set<string>,
  { columns }: Exportable,
  rows: Int32Array,
  job: Job,
  visit: (record: Value | undefined, row: number) => void,
): Promise<void> {
  const files = [file];
  let batches: AsyncIterable<unknown>;
  if (allIn(files, 'csv')) {
    const keys = cellNames(files[0], columns);
    batches = chosenRows(files, rows, job, (cells: string[], row) =>
      visit(new Map(keys.map((key, at) => [key, cells[at]])), row),
    );
  } else if (allIn(files, 'jsonl')) {
    batches = chosenRows(files, rows, job, (line: string, row) => visit(parseJson(line), row));
  } else {
    return (await storedFormatOf(file)?.load())?.visitRecords(file, names, rows, job, visit);
  }
  const iterator = batches[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}

/** The dataset's columns, right in the ascending `rows`. Their other rows are not to be used. */
export async function withSourceValues(
  source: Exportable,
  files: SourceFile[],
  rows: Int32Array,
  job: Job,
): Promise<Column[]> {
  const { columns, corrections } = source;
  const readable = files.filter((file) => file.verbatim ?? storedFormatOf(file));
  const own = new Set(readable.flatMap((file) => ownNames(file, columns)));
  const restoring = columns.flatMap((column) => {
    const corrected = corrections?.columns.find((each) => each.column === column);
    const restorer = own.has(column.name) && restorerOf(column, corrected, source, rows);
    return restorer ? [{ column, corrected, restorer, path: column.path ?? [column.name] }] : [];
  });
  const names = new Set(restoring.map(({ path }) => path[0]));
  for (const file of names.size > 0 ? readable : []) {
    const isCell = file.verbatim?.format === 'csv';
    await visitRecords(file, names, source, rows, job, (record, row) => {
      for (const { column, corrected, restorer, path } of restoring) {
        const value = valueAt(record, path);
        if (!corrected?.isChanged(row)) {
          if (value !== undefined) restorer.see(row, value, isCell);
        } else if (corrected.cells && column.kind === 'number' && file.verbatim) {
          const text = corrected.numberAt?.(row) ?? textAt(column, row);
          restorer.see(row, typeof value === 'string' ? text : Number(text), isCell);
        }
      }
    });
  }
  const restored = new Map(restoring.map(({ column, restorer }) => [column, restorer.finish()]));
  return columns.map((column) => restored.get(column) ?? column);
}
