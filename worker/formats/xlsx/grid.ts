import { InputError } from '../../../protocol/errors.ts';
import { formatCount, quoted } from '../../../protocol/words.ts';
import { columnNames, guessHeader } from '../csv/header.ts';
import { findTableStart } from '../csv/preamble.ts';
import type { ReadOptions, Table } from '../table.ts';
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
  if (/^(grand )?(totals?|sum):?$/i.test(textOf(rows[rows.length - 1][0]))) {
    const last = formatCount(line - 1 + height);
    warnings.push(`${place}, row ${last} looks like a row of totals, but was read as data.`);
  }
  return { rowCount: rows.length, columns, named, warnings };
}

function isFilled(row: Cell[]): boolean {
  return row.some((cell) => cell !== null);
}

function withoutBlankColumns(rows: Cell[][]): Cell[][] {
  const all = [...(rows[0] ?? []).keys()];
  const used = all.filter((column) => rows.some((row) => row[column] !== null));
  return used.length === all.length ? rows : rows.map((row) => used.map((column) => row[column]));
}
