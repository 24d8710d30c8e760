import { InputError } from '../../../protocol/errors.ts';
import { formatCount, quoted } from '../../../protocol/words.ts';
import { columnNames, guessHeader } from '../csv/header.ts';
import { findTableStart } from '../csv/preamble.ts';
import type { Column, ReadOptions, Table } from '../table.ts';
import { fillMerges, textOf, type Cell } from './cells.ts';
import { typeColumns } from './columns.ts';
import type { SheetSurvey } from './survey.ts';

const SAMPLE_ROWS = 200;

/** Finds the table among a sheet's cells, by the rules for a CSV. Fills merged cells in place. */
export async function tableIn(
  cells: Cell[][],
  merges: SheetSurvey['merges'],
  place: string,
  options: ReadOptions,
): Promise<Omit<Table, 'file'>> {
  const top = Math.max(0, cells.findIndex(isFilled));
  const sample = withoutBlankColumns(cells.slice(top, top + SAMPLE_ROWS)).map((row, index) => ({
    cells: row.map(textOf),
    line: top + index + 1,
  }));
  const { records, titles } = findTableStart(sample, '\t');
  if (records.length === 0) throw new InputError(`${place}: the sheet holds no rows.`);
  const [{ line, cells: first }, ...below] = records;
  const guess = guessHeader(
    first,
    below.map((record) => record.cells),
  );

  const height = cells.findLastIndex(isFilled) + 1 - (line - 1);
  const flip =
    guess.confidence !== 'sure' && height - (guess.header ? 0 : 1) === options.expectedRows;
  const named = options.header ?? guess.header !== flip;
  fillMerges(cells, merges, line + (named ? 1 : 0));
  const rows = withoutBlankColumns(cells.slice(line - 1, line - 1 + height));
  const width = rows[0]?.length ?? 0;
  const header = named ? rows.shift()?.map((cell) => textOf(cell).trim()) : undefined;
  if (rows.length === 0) {
    throw new InputError(`${place}: there are no rows below the header in row ${line}.`);
  }

  const { columns, warnings } = await typeColumns(place, columnNames(header, width), rows, options);
  const settled = options.header !== undefined || (!flip && rows.length === options.expectedRows);
  if (!settled && (flip || guess.confidence === 'unsure')) {
    warnings.push(
      named
        ? `${place}, row ${line} was read as a header. If it is data, pass --no-header.`
        : `${place}, row ${line} was read as data. If it is a header, pass --header.`,
    );
  }
  if (titles.length > 0) {
    const title = quoted(titles[0].cells.filter(Boolean).join(' '));
    warnings.push(
      `${place}: the table starts in row ${line}. The text above it (${title}) was skipped.`,
    );
  }
  warnings.push(...oddRows(rows, columns, line + (named ? 1 : 0), place));
  return { rowCount: rows.length, columns, named, warnings };
}

/** Rows that may not be data. They stay, so that every row keeps the index pandas gives it. */
function oddRows(rows: Cell[][], columns: Column[], firstRow: number, place: string): string[] {
  const warnings: string[] = [];
  const at = (row: number): string => `${place}, row ${formatCount(firstRow + row)}`;
  const firstNumbers = columns.flatMap((column, index) =>
    column.kind === 'number' ? [{ cell: rows[0][index], value: column.values[0] }] : [],
  );
  const hasWords = firstNumbers.some(({ cell }) => typeof cell === 'string');
  if (hasWords && firstNumbers.every(({ value }) => Number.isNaN(value))) {
    warnings.push(`${at(0)} holds no numbers and may be a row of units, but was read as data.`);
  }
  const blank = rows.findIndex((row) => !isFilled(row));
  if (blank >= 0) {
    warnings.push(
      `${at(blank)} is blank. Blank rows inside the table count as rows with no values.`,
    );
  }
  if (/^(grand )?(totals?|sum):?$/i.test(textOf(rows[rows.length - 1][0]))) {
    warnings.push(`${at(rows.length - 1)} looks like a row of totals, but was read as data.`);
  }
  return warnings;
}

function isFilled(row: Cell[]): boolean {
  return row.some((cell) => cell !== null);
}

function withoutBlankColumns(rows: Cell[][]): Cell[][] {
  const all = [...(rows[0] ?? []).keys()];
  const used = all.filter((column) => rows.some((row) => row[column] !== null));
  return used.length === all.length ? rows : rows.map((row) => used.map((column) => row[column]));
}
