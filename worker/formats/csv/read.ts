import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { surveyText } from '../text-survey.ts';
import { chunksOf, type TextFile } from '../text.ts';
import { withVectorCells } from '../vector-text.ts';
import { readGrid } from './grid.ts';
import { readList } from './list.ts';
import { NO_SEPARATOR, QuoteError } from './records.ts';
import { detectSeparator, isVectorList, sampleRecords } from './separator.ts';

/** The sample is 200 lines, or as few as 10 when they are long. Sizes are in characters. */
const SAMPLE_LINES = { least: 10, most: 200 };
const SAMPLE_SIZE = { usual: 1 << 16, most: 1 << 26 };

/** Reads delimited text in any encoding, with any separator or none. */
export async function readCsv(source: ByteSource, options: ReadOptions): Promise<Table> {
  const text = await surveyText(source, options);
  const sample = await readSample(text);
  const namedAsTable = source.extension === 'csv' || source.extension === 'tsv';
  const linePerRow = text.lineCount === options.expectedRows;
  const separator = detectSeparator(sample, { namedAsTable, linePerRow, decimal: options.decimal });

  // A list is held whole while it is read, which vectors are too large for.
  const listed = separator === NO_SEPARATOR && !isVectorList(sample);

  const read = async (quotes: boolean, warnings: string[]): Promise<Table> => {
    const dialect = { separator, quotes };
    const table = await (listed
      ? readList(text, dialect, options)
      : readGrid(text, dialect, sampleRecords(sample, separator, quotes), options));
    return withVectorCells({
      ...table,
      warnings: [...text.warnings, ...warnings, ...table.warnings],
    });
  };

  const readUnquoted = (warning: string): Promise<Table | undefined> =>
    read(false, [warning]).catch((error: unknown) => {
      options.job.throwIfCancelled();
      if (error instanceof InputError) return undefined;
      throw error;
    });

  try {
    const table = await read(true, []);
    if (separator !== '\t' || !swallowsRows(table)) return table;
    const warning = `${source.file}: every line is a whole row, so quotes were read as ordinary characters.`;
    return (await readUnquoted(warning)) ?? table;
  } catch (error) {
    // Lists and tab-separated files are often written with no quoting at all.
    const unquoted =
      separator === '\t' || (separator === NO_SEPARATOR && source.extension !== 'csv');
    if (!(error instanceof QuoteError) || !unquoted) throw error;
    // A table's tabs show whether each line is a row. Nothing shows that of a list.
    if (error.unclosed && !linePerRow && separator !== '\t') throw error;
    const warning =
      `${source.file}, line ${formatCount(error.line)}: a quote does not enclose its field, ` +
      'so all quotes were read as ordinary characters.';
    const table = await readUnquoted(warning);
    if (!table) throw error;
    return table;
  }
}

/** Whether a cell holds tabs and line ends, as when one sentence opens a quote and a later closes it. */
function swallowsRows({ columns }: Table): boolean {
  return columns.some(
    (column) =>
      column.kind === 'text' &&
      column.values.some((cell) => cell?.includes('\t') && cell.includes('\n')),
  );
}

/** The first whole lines. Comments and blank lines are included, but do not count. */
async function readSample(text: TextFile): Promise<string> {
  let sample = '';
  let end = 0;
  let lines = 0;
  let quoteOpen = false;
  for await (const chunk of chunksOf(text)) {
    let next = sample.length;
    sample += chunk.text;
    if (!chunk.text.includes('\n') && sample.length <= SAMPLE_SIZE.most) continue;
    while ((next = sample.indexOf('\n', next) + 1) > 0) {
      const line = sample.slice(end, next);
      if (line.split('"').length % 2 === 0) quoteOpen = !quoteOpen;
      // Inside a long quoted text a line is not a row, but a stray quote must not take the file.
      const inText = quoteOpen && next < 16 * SAMPLE_SIZE.usual;
      if (!inText && !/^(#\s|\s*$)/.test(line)) lines++;
      end = next;
      const enough = end > SAMPLE_SIZE.usual ? SAMPLE_LINES.least : SAMPLE_LINES.most;
      if (lines >= enough) return sample.slice(0, end);
    }
    if (sample.length > SAMPLE_SIZE.most) break;
  }
  return sample.slice(0, end);
}
