import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Column, ReadOptions, Table } from '../table.ts';
import type { TextFile } from '../text.ts';
import { buildColumns } from './columns.ts';
import { columnNames, guessHeader, headerWarning, type HeaderGuess } from './header.ts';
import { findTableStart, isRemark, type TableStart } from './preamble.ts';
import { recordsOf, WHITESPACE, type CsvRecord, type Dialect } from './records.ts';
import { verbatimOf } from './verbatim.ts';

const NO_CELLS: string[] = [];

/** Reads a file of several columns, or one of vectors. `sample` holds its first records. */
export async function readGrid(
  text: TextFile,
  dialect: Dialect,
  sample: CsvRecord[],
  options: ReadOptions,
): Promise<Table> {
  const { file } = text.source;
  const start = findTableStart(sample, dialect.separator);
  if (start.records.length === 0) {
    await checkQuotes(text, dialect, options);
    throw new InputError(`${file}: the file holds no rows.`);
  }
  const [first, ...body] = start.records.map(({ cells }) => cells);
  const evident = guessHeader(first, body);
  const contested = start.commentHeader && evident.header && evident.confidence !== 'sure';
  const guess: HeaderGuess = contested ? { header: false, confidence: 'unsure' } : evident;
  const read = (header: boolean): Promise<Table> => readRows(text, dialect, start, header, options);

  if (options.header !== undefined) {
    return read(options.header && (guess.header || !start.commentHeader));
  }
  const table = await read(guess.header);
  if (guess.confidence === 'sure' || table.rowCount === options.expectedRows) return table;
  const flip = table.rowCount + (guess.header ? 1 : -1) === options.expectedRows;
  if (!flip && guess.confidence === 'likely') return table;
  const chosen = flip ? await read(!guess.header) : table;
  chosen.warnings.push(headerWarning(file, start.records[0].line, guess.header !== flip));
  return chosen;
}

/** A quote left open at the top hides every record, and is then the fault to report. */
async function checkQuotes(text: TextFile, dialect: Dialect, { job }: ReadOptions): Promise<void> {
  const batches = recordsOf(text, dialect, job);
  while (!(await batches.next()).done);
}

async function readRows(
  text: TextFile,
  dialect: Dialect,
  { records, firstAsWritten, commentHeader, titles }: TableStart,
  hasHeader: boolean,
  { job, decimal, expectedRows = 0, header: forced }: ReadOptions,
): Promise<Table> {
  const { file } = text.source;
  const [top] = records;
  const header = hasHeader ? top.cells : forced === false ? undefined : commentHeader;
  const width = top.cells.length;
  // Separators that trail the first line do not oblige the other lines to have them.
  const leastWidth = top.cells.findLastIndex((cell) => cell !== '') + 1;
  const firstLine = top.line + (hasHeader ? 1 : 0);
  const spaced = dialect.separator === WHITESPACE;
  let rowCount = 0;
  let remarkLine: number | undefined;
  let last = top;

  async function* batches(job: Job): AsyncGenerator<string[][]> {
    // Empty rows wait for a filled one, since those at the end are not data.
    let emptyRows = 0;
    let count = 0;
    for await (const batch of recordsOf(text, dialect, job, firstLine)) {
      const rows: string[][] = [];
      for (const record of batch) {
        const { cells, line } = record;
        if (cells.length === 0) continue;
        if (cells.every(isBlank)) {
          emptyRows++;
          continue;
        }
        const fits =
          cells.length === width ||
          (cells.length >= leastWidth && cells.slice(width).every(isBlank));
        if ((!fits || spaced) && isRemark(cells)) {
          if (cells[0].startsWith('#')) remarkLine ??= line;
          continue;
        }
        if (!fits) throw misfit(file, record, top, hasHeader);
        for (; emptyRows > 0; emptyRows--) rows.push(NO_CELLS);
        rows.push(cells);
        last = record;
      }
      count += rows.length;
      yield rows;
    }
    if (count < expectedRows && count + emptyRows >= expectedRows) {
      yield new Array<string[]>(expectedRows - count).fill(NO_CELLS);
    }
  }

  async function scan(visit: (cells: string[]) => void): Promise<void> {
    rowCount = 0;
    for await (const rows of batches(job)) {
      for (const cells of rows) visit(cells);
      rowCount += rows.length;
    }
  }

  const { columns, warnings } = await buildColumns(
    {
      file,
      separator: dialect.separator,
      names: columnNames(header, width),
      sample: records.slice(hasHeader ? 1 : 0).map(({ cells }) => cells),
      capacity: Math.max(
        0,
        Math.min(text.lineCount - firstLine + 1, Math.ceil(text.byteCount / width)),
      ),
      scan,
    },
    decimal,
  );
  if (rowCount === 0) {
    throw new InputError(`${file}: there are no rows below the header on line ${top.line}.`);
  }
  while (
    columns.length > 1 &&
    !header?.[columns.length - 1] &&
    isEmpty(columns[columns.length - 1])
  ) {
    columns.pop();
  }
  if (titles.length > 0) {
    const title = quoted(titles[0].cells.filter(Boolean).join(' '));
    warnings.push(
      `${file}: the table starts on line ${top.line}. The text above it (${title}) was skipped.`,
    );
  }
  if (remarkLine !== undefined) {
    warnings.push(
      `${file}, line ${formatCount(remarkLine)}: comments starting with # were skipped.`,
    );
  }
  if (/^\s*(grand )?(totals?|sum):?\s*$/i.test(last.cells[0])) {
    warnings.push(
      `${file}, line ${formatCount(last.line)} looks like a row of totals, but was read as data.`,
    );
  }
  const written = hasHeader ? firstAsWritten : header;
  const verbatim = await verbatimOf(text, dialect, written, columns.length, batches);
  return { file, rowCount, columns, named: header !== undefined, warnings, verbatim };
}

function misfit(file: string, row: CsvRecord, top: CsvRecord, hasHeader: boolean): InputError {
  const model = hasHeader ? `the header on line ${top.line}` : `line ${top.line}`;
  const hint =
    row.cells.length > top.cells.length ? ' Put quotes around text that holds the separator.' : '';
  return new InputError(
    `${file}, line ${formatCount(row.line)}: the row has ${counted(row.cells.length, 'field')}, ` +
      `but ${model} has ${formatCount(top.cells.length)}.${hint}`,
  );
}

function isBlank(cell: string): boolean {
  return cell.trim() === '';
}

function isEmpty(column: Column): boolean {
  return column.kind === 'number' && !column.strays && column.values.every(Number.isNaN);
}
