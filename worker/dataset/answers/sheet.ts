import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { tidy } from '../../formats/csv/cells.ts';
import { NO_SEPARATOR, recordsOf } from '../../formats/csv/records.ts';
import { readTables } from '../../formats/read.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import { isFields, type Fields } from '../../formats/records/value.ts';
import { openSource, type ByteSource } from '../../formats/source.ts';
import type { Column, Table, Verbatim } from '../../formats/table.ts';
import { surveyText } from '../../formats/text-survey.ts';
import { MOST_LISTED_LABELS } from '../../formats/vector-text/shape.ts';
import { cellText } from '../cells.ts';
import { listText } from '../tasks/cell-lists.ts';

/** A file of answers, as it is spelled: a reader's types would turn the class "NA" into a gap. */
export interface Sheet {
  file: string;
  /** The names of the columns. */
  names: string[];
  warnings: string[];
  records(): AsyncIterable<Fields>;
  /** Such as "line 7", for the record at a position from 0. It reads the file again. */
  placeOf(position: number): Promise<string>;
}

/** A short vector may be a list of labels' numbers, and a long one is never an answer. */
function answerCell(column: Column, row: number): string {
  const isLong = column.kind === 'vector' && column.width > MOST_LISTED_LABELS;
  return isLong ? cellText(column, row) : listText(column, row);
}

async function* recordsIn({ verbatim, columns, rowCount }: Table, job: Job): AsyncIterable<Fields> {
  if (verbatim?.format === 'jsonl') {
    for await (const batch of verbatim.rows(job))
      yield* batch.map(parseJson).map((value) => (isFields(value) ? value : new Map()));
  } else if (verbatim) {
    for await (const batch of verbatim.rows(job))
      yield* batch.map((cells) => new Map(columns.map(({ name }, at) => [name, tidy(cells[at])])));
  } else {
    for (let row = 0; row < rowCount; row++) {
      job.throwIfCancelled();
      yield new Map(columns.map((column) => [column.name, answerCell(column, row)]));
    }
  }
}

/** Tables keep no line numbers, so their rows are matched in order against the file's lines. */
async function lineOf(
  source: ByteSource,
  verbatim: Verbatim,
  position: number,
  job: Job,
): Promise<number | undefined> {
  const contentOf = (cells: string | string[]): string => [cells].flat().join('').trim();
  const wanted: string[] = [];
  for await (const batch of verbatim.rows(job)) {
    for (const row of batch) wanted.push(contentOf(row));
    if (wanted.length > position) break;
  }
  const dialect =
    verbatim.format === 'csv'
      ? { separator: verbatim.separator, quotes: true }
      : { separator: NO_SEPARATOR, quotes: false };
  let found = 0;
  for await (const batch of recordsOf(await surveyText(source, { job }), dialect, job)) {
    for (const { cells, line } of batch) {
      if (contentOf(cells) === wanted[found] && found++ === position) return line;
    }
  }
  return undefined;
}

export async function openSheet(path: string, job: Job): Promise<Sheet> {
  const source = await openSource(path);
  const [table] = await readTables(source, { job, header: true, decimal: '.' });
  const { file, columns, verbatim, warnings } = table;
  return {
    file,
    names: [...new Set(columns.map(({ name, path: keys }) => keys?.[0] ?? name))],
    warnings,
    records: () => recordsIn(table, job),
    async placeOf(position) {
      const line = verbatim && (await lineOf(source, verbatim, position, job).catch(() => 0));
      if (line) return `line ${formatCount(line)}`;
      const number = formatCount(position + 1);
      return source.extension === 'xlsx' ? `row ${number} below the header` : `record ${number}`;
    },
  };
}
