import { InputError } from '../../../protocol/errors.ts';
import type { ExportFormat } from '../../../protocol/exports.ts';
import { Job } from '../../compute/job.ts';
import { tidy } from '../../formats/csv/cells.ts';
import { columnNames } from '../../formats/csv/header.ts';
import type { Column, Table, Verbatim } from '../../formats/table.ts';
import { STAGE, type Chunks, type Reporting } from '../files/chunks.ts';
import { csvOfCells } from '../writers/csv.ts';
import { fieldsOf } from '../writers/fields.ts';
import { recordWriter } from '../writers/json-lines.ts';
import { textAt } from '../writers/values.ts';
import type { Corrections, Exportable } from './exportable.ts';
import { csvCell, jsonCell, relabeller, type LabelCell } from './verbatim-labels.ts';

type Spelled<Format> = Table & { verbatim: Extract<Verbatim, { format: Format }> };

/**
 * The ascending `rows` as their files spell them, but for corrected labels, followed by the `added`
 * columns. Undefined unless all the files are of the wanted format and have the same header.
 */
export function verbatimChunks(
  { stack, columns, corrections }: Exportable,
  format: ExportFormat,
  rows: Int32Array,
  added: Column[],
  { job, warnings }: Reporting,
): Chunks | undefined {
  if (!stack?.length) return undefined;
  if (format === 'jsonl' && allIn(stack, 'jsonl')) {
    const more = recordWriter(fieldsOf(added));
    const line = (record: string, row: number): string =>
      `${added.length > 0 ? merged(record, more(row)) : record}\n`;
    const cell = corrections?.replaced && jsonCell(corrections.replaced);
    return joined(correctedRows(stack, rows, job, line, corrections, cell));
  }
  if (format !== 'csv' || !allIn(stack, 'csv') || new Set(stack.map(layoutOf)).size > 1) {
    return undefined;
  }
  const [{ verbatim }] = stack;
  const names = verbatim.header
    ? columnNames(verbatim.header.map(tidy), verbatim.header.length)
    : namesOf(columns).filter((name) => /^column \d+$/.test(name));
  const replaced = corrections?.replaced;
  if (replaced && !names.includes(replaced.name)) return undefined;
  const cell = replaced && csvCell(names.indexOf(replaced.name));
  // Added columns need names, so a file without a header then gets one.
  const header =
    added.length > 0 ? [...(verbatim.header ?? names), ...namesOf(added)] : verbatim.header;
  const widened = (cells: string[], row: number): string[] =>
    cells.concat(added.map((column) => textAt(column, row) ?? ''));
  const batches = correctedRows(stack, rows, job, widened, corrections, cell);
  return csvOfCells(header, batches, warnings, verbatim.separator);
}

function allIn<Format extends Verbatim['format']>(
  stack: Table[],
  format: Format,
): stack is Spelled<Format>[] {
  return stack.every(({ verbatim }) => verbatim?.format === format);
}

function layoutOf({ verbatim, columns }: Spelled<'csv'>): string {
  return JSON.stringify(verbatim.header ?? columns.length);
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
  rowCount: number;
  verbatim: { rows(job: Job): AsyncIterable<Row[]> };
}[];

async function* correctedRows<Row>(
  stack: Stack<Row>,
  rows: Int32Array,
  job: Job,
  finish: (spelled: Row, row: number) => Row,
  corrections: Corrections | undefined,
  cell: LabelCell<Row> | undefined,
): AsyncGenerator<Row[]> {
  if (!corrections || !cell) return yield* chosenRows(stack, rows, job, finish);
  const read = (some: Int32Array): AsyncIterable<Row[]> =>
    chosenRows(stack, some, new Job(undefined, job.flag), (spelled) => spelled);
  const relabel = await relabeller(corrections, cell, read);
  yield* chosenRows(stack, rows, job, (spelled, row) => finish(relabel(spelled, row), row));
}

async function* chosenRows<Row>(
  stack: Stack<Row>,
  rows: Int32Array,
  job: Job,
  finish: (spelled: Row, row: number) => Row,
): AsyncGenerator<Row[]> {
  const total = stack.reduce((sum, { rowCount }) => sum + rowCount, 0);
  // The readers report a stage of their own, which would flicker against this one.
  const quiet = new Job(undefined, job.flag);
  let row = 0;
  let next = 0;
  for (const { file, rowCount, verbatim } of stack) {
    const end = row + rowCount;
    for await (const batch of verbatim.rows(quiet)) {
      job.progress(STAGE, Math.min(1, row / total));
      const chosen: Row[] = [];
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
