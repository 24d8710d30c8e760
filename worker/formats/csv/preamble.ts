import { kindOf, tidy } from './cells.ts';
import { guessHeader } from './header.ts';
import { WHITESPACE, type CsvRecord } from './records.ts';
import { commonestWidth } from './separator.ts';

/** How many records a title and export details may take. */
const LONGEST_PREAMBLE = 20;

export interface TableStart {
  /** The sample from the table's first record on, tidied, without blank lines and comments. */
  records: CsvRecord[];
  /** The cells of the first of those as they are written. */
  firstAsWritten: string[];
  /** The names in the last comment above the table, where `np.savetxt` writes its header. */
  commentHeader: string[] | undefined;
  /** Lines of text above the table that were passed over. */
  titles: CsvRecord[];
}

/** Whether a record that does not fit the table is a comment or a Markdown code fence. */
export function isRemark([first]: string[]): boolean {
  return first.startsWith('#') || first.startsWith('```');
}

/** Finds where the table starts, below any `sep=` line, comments, title and blank rows. */
export function findTableStart(sample: CsvRecord[], separator: string): TableStart {
  const tidied = sample
    .map(({ cells, line }) => ({ cells: cells.map(tidy), line }))
    .filter(({ cells, line }) => line > 1 || !/^sep=/i.test(cells[0] ?? ''));
  const unmarked = tidied.filter(({ cells }) => cells.length > 0 && !isRemark(cells));
  const width = commonestWidth(unmarked.map(({ cells }) => cells));
  // "#ff0000,red" and "#,name" are rows of the table, and so is "# 1,red" when all start so.
  const isComment = ({ cells }: CsvRecord): boolean =>
    unmarked.length > 0 &&
    cells.length > 0 &&
    isRemark(cells) &&
    (cells.length !== width || /^#\s/.test(cells[0]) || separator === WHITESPACE);

  const uncommented = tidied.filter((record) => !isComment(record));
  const start = countTitles(uncommented, width);
  const records = uncommented.slice(start).filter(({ cells }) => cells.length > 0);
  const comment = tidied.findLast((record) => record.line < records[0]?.line && isComment(record));
  return {
    records,
    firstAsWritten: sample.find(({ line }) => line === records[0]?.line)?.cells ?? [],
    commentHeader: comment && namesIn(comment.cells, separator, records[0].cells.length),
    titles: uncommented.slice(0, start).filter(({ cells }) => filled(cells) > 0),
  };
}

function countTitles(records: CsvRecord[], width: number): number {
  const rows = records.map(({ cells }) => cells);
  const top = rows.findIndex((cells) => cells.length > 0);
  const firstFilled = rows.findIndex((cells) => filled(cells) > 0);
  const fullest = Math.max(0, ...rows.map(filled));
  const headerAt = (index: number): ReturnType<typeof guessHeader> =>
    guessHeader(
      rows[index],
      rows.slice(index + 1).filter((cells) => cells.length > 0),
    );
  if (firstFilled < 0) return rows.length;

  let onlyTitles = true;
  for (
    let index = firstFilled;
    index < Math.min(rows.length, firstFilled + LONGEST_PREAMBLE);
    index++
  ) {
    const cells = rows[index];
    const above = rows.slice(0, index).filter((row) => filled(row) > 0);
    const complete = filled(cells) + (cells[0] === '' ? 1 : 0) >= fullest;
    if (complete && cells.length > 1 && index + 1 < rows.length) {
      const setOff = index > 0 && filled(rows[index - 1]) === 0;
      if (above.length === 0 && !rows.slice(index, index + 6).some((row) => filled(row) === 0))
        break;
      const sparseAbove = above.every((row) => filled(row) < filled(cells));
      if (above.length > 0 && (sparseAbove || setOff)) {
        const { header, confidence } = headerAt(index);
        // Two-field details such as "Exported,today" may head a table, but no table's own rows do.
        const plausible = above.every((row) => filled(row) <= 2 && kindOf(row[0]) === 'word');
        if (header && onlyTitles) return index;
        if (header && confidence === 'sure' && (sparseAbove || plausible)) return index;
      }
    }
    onlyTitles &&= filled(cells) === 0 || isTitle(cells);
  }

  const first = rows.findIndex(
    (cells) => filled(cells) > 0 && !(cells.length === 1 && width > 1 && isTitle(cells)),
  );
  // Empty rows above a header are padding; above data they are rows, as pandas counts them.
  if (first > firstFilled || (first > top && headerAt(first).header)) return first;
  return top;
}

function namesIn(comment: string[], separator: string, width: number): string[] | undefined {
  if (!comment[0].startsWith('#')) return undefined;
  const names = [comment[0].replace(/^#+\s*/, ''), ...comment.slice(1)];
  if (separator === WHITESPACE && names[0] === '') names.shift();
  return names.length === width && !names.includes('') ? names : undefined;
}

function isTitle(cells: string[]): boolean {
  return filled(cells) === 1 && kindOf(cells[0]) === 'word';
}

function filled(cells: string[]): number {
  return cells.filter((cell) => cell !== '').length;
}
