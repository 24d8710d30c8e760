import { counted } from '../../../protocol/words.ts';
import { parseNumber } from '../../formats/csv/cells.ts';
import { quotedCell } from '../../formats/csv/quoting.ts';
import type { Column } from '../../formats/table.ts';
import { batchesOf, type Chunks, type Reporting } from '../files/chunks.ts';
import { textAt, weigher } from './values.ts';

const formulaStart = /^(?:[\t\r]|\s*[=+\-@])/;
const plainNegative = /^-\d+(?:\.\d+)?$/;

/** Whether a spreadsheet would run `cell`. It runs neither a number nor a sign alone. */
export function isFormula(cell: string): boolean {
  if (!formulaStart.test(cell) || plainNegative.test(cell)) return false;
  const text = cell.trim();
  if (/^[-+]$/.test(text)) return false;
  return Number.isNaN(parseNumber(text, '.')) && Number.isNaN(parseNumber(text, ','));
}

/** Every CSV cell that Winnow exports is spelled here. A `formula` gets an apostrophe. */
export function spelledCell(cell: string, mark = ',', formula = isFormula(cell)): string {
  return quotedCell(formula ? `'${cell}` : cell, mark);
}

/** Warns of the cells that had to be changed. */
export async function* csvOfCells(
  header: string[] | null,
  batches: AsyncIterable<string[][]>,
  report: Omit<Reporting, 'job'>,
  own = ',',
): Chunks {
  const { warnings, guards, separator = own } = report;
  // A separator may be padded, as in ", ".
  const mark = separator[0];
  let formulas = 0;
  const spell = (cell: string): string => {
    const formula = isFormula(cell) && (guards?.(cell) ?? true);
    if (formula) formulas++;
    return spelledCell(cell, mark, formula);
  };
  // Readers skip a blank line, which would shift every later row.
  const line = (cells: string[]): string => `${cells.map(spell).join(separator) || '""'}\n`;

  if (header) yield line(header);
  for await (const batch of batches) yield batch.map(line).join('');
  if (formulas > 0) {
    warnings.push(
      `An apostrophe was put before ${counted(formulas, 'cell')} that a spreadsheet would run as ` +
        'a formula. Other formats keep such text unchanged.',
    );
  }
}

export function csvChunks(columns: Column[], rows: Int32Array, report: Reporting): Chunks {
  async function* cells(): AsyncGenerator<string[][]> {
    for await (const batch of batchesOf(rows, report.job, weigher(columns))) {
      yield batch.map((row) => columns.map((column) => textAt(column, row) ?? ''));
    }
  }
  const header = columns.map(({ name }) => name);
  return csvOfCells(header, cells(), report);
}
