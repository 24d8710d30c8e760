import { isVectorText } from '../vector-text/shape.ts';
import { numberShare, tidy, type DecimalMark } from './cells.ts';
import { isUsualName } from './header.ts';
import { NO_SEPARATOR, parseRecords, WHITESPACE, type CsvRecord } from './records.ts';

/** In order of preference: a comma also turns up inside the numbers and text of the others. */
const SEPARATORS = ['\t', ';', '|', ',', WHITESPACE];

export interface SeparatorHints {
  /** Whether the file's name promises a table. */
  namedAsTable: boolean;
  /** Whether the file has exactly a line for each row of the file that it accompanies. */
  linePerRow: boolean;
  decimal: DecimalMark | undefined;
}

/** How the sample looks when split at one separator. */
interface Split {
  separator: string;
  rows: string[][];
  /** The commonest number of fields, and the share of rows that have it. */
  width: number;
  regularity: number;
  numbers: number;
}

/** The separator of the whole lines in `sample`, or `NO_SEPARATOR` for a one-column list. */
export function detectSeparator(sample: string, hints: SeparatorHints): string {
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(sample)?.[1];
  if (declared !== undefined && declared !== '"') return declared;
  if (isDecimalCommaList(sample, hints.decimal) || isVectorList(sample)) return NO_SEPARATOR;

  // Quotes after a space are only seen as quotes when the space is part of the separator.
  const padded = [', ', '; '].filter((separator) => sample.includes(`${separator}"`));
  // A vector as numpy prints it is one cell, though it needs no quotes.
  const printed = /^[^#\n]*\[ *-?\d\S* +-?\d/m.test(sample);
  const splits = [...SEPARATORS, ...padded]
    .filter((separator) => sample.includes(separator))
    .map((separator) => splitAt(sample, separator))
    // Spaces lie between the words of any label, so they only separate a table of numbers.
    .filter(({ separator, numbers }) => separator !== WHITESPACE || (numbers > 0.5 && !printed))
    .sort((a, b) => b.regularity - a.regularity || merit(b) - merit(a));

  const table = splits.find(({ width }) => width > 1);
  if (table) return isProse(table, hints) ? NO_SEPARATOR : table.separator;
  // A table whose rows mostly lack fields should be refused, not read as a list.
  const broken = splits.find((split) => split.rows[0]?.length > 1 && !followedBySpaces(split));
  return hints.namedAsTable && broken ? broken.separator : NO_SEPARATOR;
}

/** Whether each row is one vector, in brackets or quotes. Bare numbers are a table. */
export function isVectorList(sample: string): boolean {
  const lines = sample.split('\n');
  const filled = sampleRecords(sample, NO_SEPARATOR).filter(({ cells }) => cells[0]);
  const body = filled.slice(filled.length > 1 ? 1 : 0);
  const vectors = body.filter(
    ({ cells, line }) => /^("|[a-z.]*[[({])/i.test(lines[line - 1]) && isVectorText(cells[0]),
  );
  return 2 * vectors.length > body.length;
}

/** The sample's records. Tab-separated files often hold quotes that are not meant as quoting. */
export function sampleRecords(sample: string, separator: string, quotes = true): CsvRecord[] {
  const { records, fault } = parseRecords(sample, { separator, quotes });
  return fault && separator === '\t' ? sampleRecords(sample, separator, false) : records;
}

export function commonestWidth(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

function splitAt(sample: string, separator: string): Split {
  const all = sampleRecords(sample, separator)
    .map(({ cells }) => cells)
    .filter((cells) => cells.length > 0);
  const uncommented = all.filter(([first]) => !/^(#(\s|$)|```)/.test(first));
  const rows = uncommented.length > 0 ? uncommented : all;
  const width = commonestWidth(rows);
  const regular = rows.filter(({ length }) => length === width);
  const body = regular.slice(regular.length > 1 ? 1 : 0).slice(-20);
  const numbers = numberShare(body.flatMap((cells) => cells.slice(0, 100).map(tidy))) || 0;
  return { separator, rows, width, regularity: regular.length / rows.length || 0, numbers };
}

/** Between equally regular splits: tabs, which cells hardly ever hold, then the most numbers. */
function merit({ separator, numbers }: Split): number {
  return separator === '\t' ? 2 : numbers;
}

/** Whether the separators are punctuation inside labels, as in "tench, Tinca tinca". */
function isProse(split: Split, { namedAsTable, linePerRow }: SeparatorHints): boolean {
  const { separator, rows, width, numbers } = split;
  if (separator === '\t' || numbers > 0.1) return false;
  const start = rows.findIndex(({ length }) => length > 1);
  const body = rows.slice(start);
  if (!followedBySpaces(split)) return !namedAsTable && body.some(({ length }) => length === 1);
  const ragged = body.some(({ length }) => length !== width);
  const noHeader = body.slice(1).some((cells) => cells.join() === body[0].join());
  if (namedAsTable) return start > 0 && (ragged || noHeader || isUsualName(rows[0][0]));
  return start > 0 || ragged || noHeader || linePerRow;
}

function followedBySpaces({ rows }: Split): boolean {
  return rows.every((cells) => cells.slice(1).every((cell) => /^ [^"]/.test(cell)));
}

/** A single column of 1,5 looks like two of integers, unless its header or the curator tells. */
function isDecimalCommaList(sample: string, decimal: DecimalMark | undefined): boolean {
  const [first = '', ...rest] = sample.split('\n').filter((line) => line.trim() !== '');
  const numeric = (line: string): boolean => /^[-−]?[\d.]+(,\d+)?$/.test(line.trim());
  if (rest.length === 0 || !rest.every(numeric)) return false;
  if (first.includes(',')) return decimal === ',' && numeric(first);
  return (
    !/^#|[;\t|]/.test(first) && (decimal === ',' || !rest.some((line) => /\.\d\d?,/.test(line)))
  );
}
