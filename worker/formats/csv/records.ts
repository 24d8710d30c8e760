import Papa from 'papaparse';
import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { chunksOf, type TextFile } from '../text.ts';

/** The separator of files whose fields lie between runs of spaces and tabs. */
export const WHITESPACE = ' ';
/** The separator of one-column lists: a noncharacter, which text never holds. */
export const NO_SEPARATOR = '\uffff';

/** Characters. Past this, an open quote is swallowing the file. */
const LONGEST_RECORD = 1 << 26;

export interface Dialect {
  separator: string;
  /** False when quotes are ordinary characters. */
  quotes: boolean;
}

export interface CsvRecord {
  /** As written, with any padding. A blank line has none. */
  cells: string[];
  /** The physical line on which the record starts, from 1. */
  line: number;
}

export class QuoteError extends InputError {
  readonly line: number;
  /** True when no later quote could close it; false when text follows the closing quote. */
  readonly unclosed: boolean;

  constructor(file: string, line: number, unclosed: boolean) {
    const cause = unclosed
      ? 'a quote opens here and is never closed.'
      : 'a quote opens here and is not closed at the end of its field. Write "" for a quote in text.';
    super(`${file}, line ${formatCount(line)}: ${cause}`);
    this.line = line;
    this.unclosed = unclosed;
  }
}

interface Parsed {
  /** The complete records before any fault. */
  records: CsvRecord[];
  /** The text of a record that has not ended yet, and its line. */
  rest: string;
  restLine: number;
  fault?: { line: number; unclosed: boolean };
}

/** Parses whole lines. With `more`, an open quote may still be closed by text that follows. */
export function parseRecords(lines: string, dialect: Dialect, firstLine = 1, more = true): Parsed {
  const spaced = dialect.separator === WHITESPACE;
  const text = spaced ? lines.replaceAll('\t', ' ') : lines;
  const quoted = dialect.quotes && text.includes('"');
  const parser = new Papa.Parser({
    delimiter: dialect.separator,
    newline: '\n',
    fastMode: !quoted,
  });
  const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(text, 0, more);
  const error = errors.at(0);

  const records: CsvRecord[] = [];
  let physicalLines: string[] | undefined;
  let line = firstLine;
  for (const row of error ? data.slice(0, error.row) : data) {
    let cells = spaced ? row.filter((cell) => cell !== '') : row;
    if (cells.length === 1 && cells[0].trim() === '') {
      // pandas writes a lone missing value as "", which is a row and not a blank line.
      const written = quoted ? (physicalLines ??= text.split('\n'))[line - firstLine] : '';
      if (!written?.trim()) cells = [];
    }
    records.push({ cells, line });
    line++;
    if (quoted) for (const cell of row) line += countLineEnds(cell);
  }
  const fault = error && {
    line: firstLine + countLineEnds(text.slice(0, error.index)),
    unclosed: error.code === 'MissingQuotes',
  };
  return { records, rest: text.slice(meta.cursor), restLine: line, fault };
}

/** The records from `firstLine` on, in batches. Their cells are slices: see `detached`. */
export async function* recordsOf(
  text: TextFile,
  dialect: Dialect,
  job: Job,
  firstLine = 1,
): AsyncGenerator<CsvRecord[]> {
  const { file } = text.source;
  let pending = '';
  let line = 1;
  let retryAt = 0;

  function* drain(end: number, more: boolean): Generator<CsvRecord[]> {
    const { records, rest, restLine, fault } = parseRecords(
      pending.slice(0, end),
      dialect,
      line,
      more,
    );
    yield line < firstLine ? records.filter((record) => record.line >= firstLine) : records;
    if (fault) throw new QuoteError(file, fault.line, fault.unclosed);
    pending = rest + pending.slice(end);
    line = restLine;
    // Waiting for twice the text keeps a very long record from being parsed once a chunk.
    retryAt = 2 * pending.length;
  }

  for await (const chunk of chunksOf(text)) {
    job.progress(`Reading ${file}`, chunk.fraction);
    pending += chunk.text;
    if (pending.length < retryAt) continue;
    yield* drain(pending.lastIndexOf('\n') + 1, true);
    if (pending.length <= LONGEST_RECORD) continue;
    if (pending.includes('\n')) throw new QuoteError(file, line, true);
    throw new InputError(`${file}, line ${formatCount(line)}: the line is too long to be a row.`);
  }
  yield* drain(pending.length, true);
  if (pending !== '') yield* drain(pending.length, false);
}

function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
