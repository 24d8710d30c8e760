import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { damagedWorkbook } from './workbook.ts';

const LAST_ROW = 1_048_576;
const LAST_COLUMN = 16_384;

/** The library fills in every blank between A1 and the furthest cell. */
const MOST_CELLS = 50_000_000;

const REFERENCE = /\sr\s*=\s*["']([^"']*)/;
const TYPE = /\st\s*=\s*["']([^"']*)/;
const RANGE = /\sref\s*=\s*["']([^"']*)/;

/** Both count from 1. */
export interface Address {
  row: number;
  column: number;
}

/** Some cells: how many, and the name of the first, such as B7. */
interface Tally {
  count: number;
  first?: string;
}

/** What a sheet's XML shows and the library does not report. */
export interface SheetSurvey {
  filledRows: number;
  filledColumns: number;
  errors: Tally;
  uncalculated: Tally;
  merges: [Address, Address][];
}

/** Also refuses a sheet that would exhaust memory when parsed. */
export function surveySheet(xml: string, place: string): SheetSurvey {
  const rows = new Set<number>();
  const columns = new Set<number>();
  const errors: Tally = { count: 0 };
  const uncalculated: Tally = { count: 0 };
  const merges: [Address, Address][] = [];
  const addressOf = (name = ''): Address => {
    const [, letters = '', digits = '0'] = /^([A-Z]{1,3})(\d{1,7})$/.exec(name) ?? [];
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    const row = Number(digits);
    if (row >= 1 && row <= LAST_ROW && column <= LAST_COLUMN) return { row, column };
    throw damagedWorkbook(place, 'a row or a cell has no valid address');
  };

  let [height, width] = [0, 0];
  let rowNumber = 0;
  let cell = { name: '', row: 0, column: 0, awaitsValue: false, isText: false };
  const endCell = (): void => {
    if (cell.awaitsValue) note(uncalculated, cell.name);
    cell.awaitsValue = false;
  };
  const tags = xml.matchAll(/<(?:[^\s<>:/]+:)?(row|c|f|v|t|mergeCell)(?=[\s/>])([^<]*)/g);
  // Formulas below the cells belong to validation rules and sparklines.
  const cellsEnd = xml.lastIndexOf('sheetData>');
  for (const { 1: tag, 2: rest, index } of tags) {
    if (tag === 'row') {
      const number = attributeOf(rest, REFERENCE);
      rowNumber = number === undefined ? 0 : addressOf(`A${number}`).row;
    } else if (tag === 'c') {
      endCell();
      const name = attributeOf(rest, REFERENCE) ?? '';
      const type = attributeOf(rest, TYPE);
      const { row, column } = addressOf(name);
      cell = { name, row, column, awaitsValue: false, isText: type === 'str' };
      if (type === 'e') note(errors, name);
    } else if (tag === 'f') cell.awaitsValue = index < cellsEnd ? !cell.isText : cell.awaitsValue;
    else if (tag === 'mergeCell') {
      const [from, to = from] = attributeOf(rest, RANGE)?.split(':') ?? [];
      merges.push([addressOf(from), addressOf(to)]);
    } else if (!rest.endsWith('/>') && (!rest.endsWith('>') || tag === 't')) {
      cell.awaitsValue = false;
      rows.add(cell.row);
      columns.add(cell.column);
      height = Math.max(height, cell.row, rowNumber);
      width = Math.max(width, cell.column);
    }
  }
  endCell();
  if (height * width > MOST_CELLS) {
    throw new InputError(
      `${place}: its cells span ${counted(height, 'row')} and ${counted(width, 'column')}; the ` +
        `limit is ${formatCount(MOST_CELLS)} cells. Delete stray cells, or save it as CSV.`,
    );
  }
  return { filledRows: rows.size, filledColumns: columns.size, errors, uncalculated, merges };
}

function attributeOf(tag: string, pattern: RegExp): string | undefined {
  return pattern.exec(tag)?.[1];
}

function note(tally: Tally, name: string): void {
  tally.count++;
  tally.first ??= name;
}
