import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, quoted } from '../../../protocol/words.ts';
import { denseColumn } from '../arrays/dense.ts';
import { firstLines, LineFault, printedNumber, scanLines } from '../arrays/lines.ts';
import { HEAD_BYTES, type ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { surveyText } from '../text-survey.ts';
import { detached } from '../text.ts';

const SAMPLE_LINES = 50;
const COUNTS = /^(\d{1,10})[ \t]+(\d{1,5})$/;
/** Without the line of counts, fewer numbers than this are more likely a table's columns. */
const FEWEST_BARE_VALUES = 8;

/** Words may hold any other space, such as U+00A0. */
function fieldsOf(line: string): string[] {
  return line.split(/[ \t]+/);
}

/** A program that follows the locale writes a decimal comma. */
function numberOf(field: string): number | undefined {
  return printedNumber(field) ?? printedNumber(field.replace(',', '.'));
}

/** A table's first column repeats its classes, its last may hold them, and tabs part its cells. */
function isBareVectors(lines: string[]): boolean {
  const rows = lines.map(fieldsOf);
  const [[word, ...values]] = rows;
  const isFraction = (field = ''): boolean => /^-?\d*[.,]\d+(e[-+]?\d+)?$/i.test(field);
  return (
    values.length >= FEWEST_BARE_VALUES &&
    lines[0].split('\t').length <= 2 &&
    numberOf(word) === undefined &&
    values.every((field) => numberOf(field) !== undefined) &&
    2 * rows.filter((fields) => isFraction(fields.at(-1))).length > rows.length &&
    new Set(rows.map(([own]) => own)).size === rows.length
  );
}

/** word2vec's text form, which starts with the counts of words and values, or GloVe's, which does not. */
export function isWordVectors(source: ByteSource): boolean {
  const all = firstLines(source);
  // A full head can end inside a line.
  const lines = all.slice(
    0,
    Math.min(SAMPLE_LINES, source.head.length === HEAD_BYTES ? all.length - 1 : all.length),
  );
  if (lines.length < 2 || lines[0].startsWith('#')) return false;
  const width = Number(COUNTS.exec(lines[0])?.[2]);
  if (Number.isNaN(width)) return isBareVectors(lines);
  const [, ...values] = fieldsOf(lines[1]);
  return (
    width > 1 && values.length === width && values.every((field) => numberOf(field) !== undefined)
  );
}

/** Quotes, # and words such as null are ordinary words here, which they are not in a table. */
export async function readWordVectors(source: ByteSource, options: ReadOptions): Promise<Table> {
  const { file } = source;
  const text = await surveyText(source, options);
  let [first, lineCount] = ['', 0];
  await scanLines(text, options.job, [0, 0.2], (line) => {
    if (lineCount++ === 0) first = line;
  });
  const counts = COUNTS.exec(first);
  const width = counts ? Number(counts[2]) : fieldsOf(first).length - 1;
  const rowCount = lineCount - (counts ? 1 : 0);
  if (rowCount < 1) throw new InputError(`${file}: the file holds no rows.`);
  const vectors = denseColumn(file, 'vector', rowCount, width);

  const words: (string | null)[] = [];
  let atCounts = counts !== null;
  await scanLines(text, options.job, [0.2, 1], (line) => {
    if (atCounts) return void (atCounts = false);
    const fields = fieldsOf(line);
    // GloVe has words with spaces in them, and fastText has words that are only a space.
    const wordLength = fields.length - width;
    const isNumber = (at: number): boolean => numberOf(fields[at]) !== undefined;
    const isShort = wordLength < 0 || (wordLength === 0 && !isNumber(0));
    if (
      isShort ||
      (wordLength > 1 && /\d[.,]\d/.test(fields[wordLength - 1]) && isNumber(wordLength - 1))
    ) {
      throw new LineFault(
        `${quoted(fields[0])} has ${counted(fields.length - 1, 'value')}, but the first word has ${formatCount(width)}.`,
      );
    }
    for (let at = 0; at < width; at++) {
      const value = numberOf(fields[wordLength + at]);
      if (value === undefined)
        throw new LineFault(`${quoted(fields[wordLength + at])} is not a number.`);
      vectors.values[words.length * width + at] = value;
    }
    words.push(detached(fields.slice(0, wordLength).join(' ')) || null);
  });

  const warnings = [...text.warnings];
  if (counts && Number(counts[1]) !== rowCount) {
    warnings.push(
      `${file}: its first line announces ${counted(Number(counts[1]), 'word')}, but it holds ${formatCount(rowCount)}.`,
    );
  }
  return {
    file,
    rowCount,
    columns: [{ kind: 'text', name: 'word', values: words, role: 'id' }, vectors],
    named: true,
    warnings,
  };
}
