import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { ReadOptions, Table } from '../table.ts';
import type { TextFile } from '../text.ts';
import { kindOf, numberShare, tidy } from './cells.ts';
import { buildColumns } from './columns.ts';
import { columnNames, headerWarning, isUsualName, type HeaderGuess } from './header.ts';
import { recordsOf, type Dialect } from './records.ts';
import { verbatimOf } from './verbatim.ts';

/** A line's tidy text, or undefined for a blank line. */
type Entry = string | undefined;

/** One way to read the entries. */
interface Reading {
  header: boolean;
  cells: Entry[];
  /** How many entries come before the first cell's. */
  offset: number;
  skipsBlanks: boolean;
  skippedBlanks: number;
}

/** Reads one value a line. `expectedRows` settles the header and the blank lines. */
export async function readList(
  text: TextFile,
  dialect: Dialect,
  options: ReadOptions,
): Promise<Table> {
  const { file } = text.source;
  const { entries, comment, skippedLines } = withoutPreamble(
    await readEntries(text, dialect, options),
  );
  const filled = entries.filter((entry) => entry !== undefined);
  if (filled.length === 0) throw new InputError(`${file}: the file holds no rows.`);
  const firstLine = skippedLines + entries.indexOf(filled[0]) + 1;

  const guess = guessListHeader(filled);
  const likely =
    options.header === undefined ? guess.header : options.header && (guess.header || !comment);
  const open = options.header === undefined && guess.confidence !== 'sure';
  const readings = (open ? [likely, !likely] : [likely]).flatMap((header) =>
    readingsOf(entries, header, options.expectedRows),
  );
  const fitting = readings.filter(({ cells }) => cells.length === options.expectedRows);
  const reading = fitting[0] ?? readings[0];
  const { header, cells, skippedBlanks } = reading;
  if (cells.length === 0) {
    throw new InputError(`${file}: there are no rows below the header on line ${firstLine}.`);
  }

  const name = header ? filled[0] : options.header === false ? undefined : comment;
  const { columns, warnings } = await buildColumns(
    {
      file,
      separator: dialect.separator,
      names: columnNames(name === undefined ? undefined : [name], 1),
      sample: cells.slice(0, 20).map((cell) => [cell ?? '']),
      capacity: cells.length,
      scan: async (visit) => cells.forEach((cell) => visit([cell ?? ''])),
    },
    options.decimal,
  );
  const doubtful =
    fitting.length > 0
      ? fitting.some((other) => other.header !== header) || (header && !likely)
      : guess.confidence === 'unsure';
  if (open && doubtful) warnings.push(headerWarning(file, firstLine, header));
  if (skippedBlanks > 0) {
    warnings.push(
      `${file}: skipped ${counted(skippedBlanks, 'blank line')} between the values, ` +
        `which leaves ${formatCount(cells.length)}.`,
    );
  }
  const rowCount = cells.length;
  const rows = rowsOf(text, dialect, skippedLines + reading.offset, rowCount, reading.skipsBlanks);
  const verbatim = await verbatimOf(text, dialect, name === undefined ? name : [name], 1, rows);
  return { file, rowCount, columns, named: name !== undefined, warnings, verbatim };
}

/** Reads `count` rows again as they are written, from the record at `offset` on. */
function rowsOf(
  text: TextFile,
  dialect: Dialect,
  offset: number,
  count: number,
  skipsBlanks: boolean,
): (job: Job) => AsyncIterable<string[][]> {
  return async function* (job) {
    let seen = 0;
    let wanted = count;
    for await (const batch of recordsOf(text, dialect, job)) {
      const rows = batch
        .slice(Math.max(0, offset - seen))
        .map(({ cells }) => cells)
        .filter((cells) => cells.length > 0 || !skipsBlanks)
        .slice(0, wanted);
      seen += batch.length;
      wanted -= rows.length;
      yield rows;
    }
  };
}

async function readEntries(
  text: TextFile,
  dialect: Dialect,
  { job }: ReadOptions,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const batch of recordsOf(text, dialect, job)) {
    for (const { cells } of batch) entries.push(cells.length > 0 ? tidy(cells[0]) : undefined);
  }
  return entries;
}

/** Drops comments, a code fence, and a title that a blank line sets off from a usual header. */
function withoutPreamble(all: Entry[]): {
  entries: Entry[];
  comment?: string;
  skippedLines: number;
} {
  const fenced = all[0]?.startsWith('```') ?? false;
  const isComment = (entry: Entry): boolean => entry?.startsWith('# ') ?? false;
  let start = Math.max(
    0,
    all.findIndex((entry, index) => !isComment(entry) && !(fenced && index === 0)),
  );
  const comment = isComment(all[start - 1]) ? all[start - 1]?.slice(2).trim() : undefined;
  const named = all.slice(0, 8).findIndex((entry) => entry !== undefined && isUsualName(entry));
  if (named > start && !all[named - 1] && all.lastIndexOf(all[named]) === named) {
    start = named;
  }
  const end = fenced && all.lastIndexOf('```') > 0 ? all.lastIndexOf('```') : all.length;
  return { entries: all.slice(start, end), comment, skippedLines: start };
}

function guessListHeader(filled: string[]): HeaderGuess {
  const [first] = filled;
  const body = filled.slice(1, 1000);
  const overNumbers = numberShare(body) > 0.5;
  // "0" is what pandas calls a column that has no name.
  if (first === '0')
    return {
      header: !overNumbers && body.length > 0 && !filled.includes('0', 1),
      confidence: 'likely',
    };
  if (kindOf(first) !== 'word' || filled.includes(first, 1))
    return { header: false, confidence: 'sure' };
  if (overNumbers || isUsualName(first)) return { header: true, confidence: 'sure' };
  const overClasses = body.length > 0 && new Set(body).size <= body.length / 4;
  return { header: overClasses, confidence: overClasses ? 'unsure' : 'likely' };
}

/**
 * The readings with or without a header, best first. Beside another file a blank line is a missing
 * value, and is skipped only if that makes the counts agree. Alone, it is skipped as pandas does.
 */
function readingsOf(
  entries: Entry[],
  header: boolean,
  expectedRows: number | undefined,
): Reading[] {
  const offset = header ? entries.findIndex((entry) => entry !== undefined) + 1 : 0;
  const body = entries.slice(offset);
  const start = body.findIndex((entry) => entry !== undefined);
  const end = body.findLastIndex((entry) => entry !== undefined) + 1;
  const values = body.filter((entry) => entry !== undefined);
  const skipping = {
    header,
    cells: values,
    offset,
    skipsBlanks: true,
    skippedBlanks: end - Math.max(0, start) - values.length,
  };
  if (expectedRows === undefined) return [skipping];
  const length = expectedRows > end && expectedRows <= body.length ? expectedRows : end;
  const cells = body.slice(0, length);
  return [{ header, cells, offset, skipsBlanks: false, skippedBlanks: 0 }, skipping];
}
