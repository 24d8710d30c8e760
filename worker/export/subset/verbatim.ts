import { InputError } from '../../../protocol/errors.ts';
import type { ExportFormat } from '../../../protocol/exports.ts';
import { Job } from '../../compute/job.ts';
import { countAtMost } from '../../compute/order.ts';
import { tidy } from '../../formats/csv/cells.ts';
import { columnNames } from '../../formats/csv/header.ts';
import type { Column, Verbatim } from '../../formats/table.ts';
import type { CorrectedColumn } from '../corrections/corrected-column.ts';
import { STAGE, type Chunks, type Reporting } from '../files/chunks.ts';
import { csvOfCells } from '../writers/csv.ts';
import { fieldsOf } from '../writers/fields.ts';
import { recordWriter } from '../writers/json-lines.ts';
import { withMember } from '../writers/json-member.ts';
import { jsonAt, textAt } from '../writers/values.ts';
import type { Corrections, Exportable } from './exportable.ts';
import { lackingColumns, ownNames, type SourceFile } from './source-files.ts';
import { csvCell, jsonCell, relabeller, type LabelCell } from './verbatim-labels.ts';

type Cells<Row> = Map<CorrectedColumn, LabelCell<Row>>;
type Spelled<Format> = SourceFile & { verbatim: Extract<Verbatim, { format: Format }> };

/**
 * The ascending `rows` as their files spell them, but for corrected labels, followed by the columns
 * that the files lack and the `extra` ones. Undefined unless all of `files` are of the wanted format
 * and have the same header.
 */
export function verbatimChunks(
  source: Exportable,
  files: SourceFile[],
  format: ExportFormat,
  rows: Int32Array,
  extra: Column[],
  report: Reporting,
): Chunks | undefined {
  if (files.length === 0) return undefined;
  const [{ columns, corrections }, lacking] = [source, lackingColumns(source)];
  const added = [...lacking, ...extra];
  const held = (corrections?.columns ?? []).filter(
    ({ replaced, column }) => replaced && !added.includes(column),
  );
  const cellsOf = <Row>(cellOf: (column: Column) => LabelCell<Row>): Cells<Row> =>
    new Map(held.map((corrected) => [corrected, cellOf(corrected.replaced as Column)]));
  if (format === 'jsonl' && allIn(files, 'jsonl')) {
    const more = recordWriter(fieldsOf(added));
    // One file may take from its folder's name a key that another holds itself.
    const folderKeys = files.map(({ partitionKeys = [] }) =>
      columns.filter((each) => partitionKeys.includes(each.name) && !added.includes(each)),
    );
    const firstRows = files.map(({ firstRow }) => firstRow);
    const line = (spelled: string, row: number): string => {
      const record = folderKeys[countAtMost(firstRows, row) - 1].reduce(
        (text, key) => withMember(text.trim(), [key.name], jsonAt(key, row)),
        spelled,
      );
      return `${added.length > 0 ? merged(record, more(row)) : record}\n`;
    };
    return joined(correctedRows(files, rows, report.job, line, corrections, cellsOf(jsonCell)));
  }
  if (format !== 'csv' || !allIn(files, 'csv') || new Set(files.map(layoutOf)).size > 1) {
    return undefined;
  }
  const [{ verbatim }] = files;
  const names = cellNames(files[0], columns);
  if (held.some(({ column }) => !names.includes(column.name))) return undefined;
  const cells = cellsOf(({ name }) => csvCell(names.indexOf(name)));
  // Added columns need names, so a file without a header then gets one.
  const header =
    added.length > 0 ? [...(verbatim.header ?? names), ...namesOf(added)] : verbatim.header;
  const widened = (own: string[], row: number): string[] =>
    own.concat(added.map((column) => textAt(column, row) ?? ''));
  const batches = correctedRows(files, rows, report.job, widened, corrections, cells);
  return csvOfCells(header, batches, report, verbatim.separator);
}

/** The dataset's name for each cell of a CSV file's rows. */
export function cellNames(file: Spelled<'csv'>, columns: Column[]): string[] {
  const { header } = file.verbatim;
  return header ? columnNames(header.map(tidy), header.length) : ownNames(file, columns);
}

export function allIn<Format extends Verbatim['format']>(
  stack: SourceFile[],
  format: Format,
): stack is Spelled<Format>[] {
  return stack.every(({ verbatim }) => verbatim?.format === format);
}

function layoutOf({ verbatim, origin }: Spelled<'csv'>): string {
  return JSON.stringify(verbatim.header ?? origin?.names.length);
}

function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}

/** A line that is a list or a bare value becomes the field `value`. */
function merged(record: string, more: string): string {
  const text = record.trim();
  if (!text.startsWith('{')) return `{"value":${text},${more.slice(1)}`;
  return /^\{\s*\}$/.test(text) ? more : `${text.slice(0, -1)},${more.slice(1)}`;
}

async function* joined(batches: AsyncIterable<string[]>): Chunks {
  for await (const lines of batches) yield lines.join('');
}

type Stack<Row> = {
  file: string;
  firstRow: number;
  rowCount: number;
  verbatim: { rows(job: Job): AsyncIterable<Row[]> };
}[];

async function* correctedRows<Row>(
  stack: Stack<Row>,
  rows: Int32Array,
  job: Job,
  finish: (spelled: Row, row: number) => Row,
  corrections: Corrections | undefined,
  cells: Cells<Row>,
): AsyncGenerator<Row[]> {
  if (!corrections || cells.size === 0) return yield* chosenRows(stack, rows, job, finish);
  const read = (some: Int32Array): AsyncIterable<[Row, number][]> =>
    chosenRows(stack, some, new Job(undefined, job.flag), (spelled, row) => [spelled, row]);
  const relabel = await relabeller(corrections, cells, read);
  yield* chosenRows(stack, rows, job, (spelled, row) => finish(relabel(spelled, row), row));
}

/** Of the ascending `rows`, those that lie in `stack`. */
export async function* chosenRows<Row, Made>(
  stack: Stack<Row>,
  rows: Int32Array,
  job: Job,
  finish: (spelled: Row, row: number) => Made,
): AsyncGenerator<Made[]> {
  const total = stack.reduce((_, { firstRow, rowCount }) => firstRow + rowCount, 0);
  // The readers report a stage of their own, which would flicker against this one.
  const quiet = new Job(undefined, job.flag);
  let next = 0;
  for (const { file, firstRow, rowCount, verbatim } of stack) {
    let row = firstRow;
    while (rows[next] < row) next++;
    const end = row + rowCount;
    for await (const batch of verbatim.rows(quiet)) {
      job.progress(STAGE, Math.min(1, row / total));
      const chosen: Made[] = [];
      for (const spelled of batch) {
        if (row++ === rows[next]) chosen.push(finish(spelled, rows[next++]));
      }
      if (chosen.length > 0) yield chosen;
    }
    if (row !== end) {
      throw new InputError(`${file} has changed since it was opened. Open it again.`);
    }
  }
}
