import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { HEAD_BYTES, type ByteSource } from '../source.ts';
import type { Column, ReadOptions, Table } from '../table.ts';
import { surveyText } from '../text-survey.ts';
import { detached } from '../text.ts';
import { checkDenseSize, denseColumn } from './dense.ts';
import { firstLines, LineFault, printedNumber, scanLines } from './lines.ts';

const SAMPLE_LINES = 20;

/** "3 12:30" is more likely a row of a table than feature 12 with the value 30. */
const TIMES_OF_DAY = /^\S+(\s+[0-2]?\d:[0-5]\d){1,2}$/;

interface Row {
  /** A number, several joined by commas, or empty. */
  label: string;
  query: number;
  indices: number[];
  values: number[];
}

/** Whether the first line, and most that follow it, read as `label index:value ...`. */
export function isLibsvm(source: ByteSource): boolean {
  const lines = firstLines(source);
  // A full head can end inside a pair.
  if (source.head.length === HEAD_BYTES) lines.push(lines.pop()?.replace(/(?<=\s)\S*$/, '') ?? '');
  const sample = lines.filter((line) => !line.startsWith('#')).slice(0, SAMPLE_LINES);
  if (sample.length === 0 || !rowOrNothing(sample[0])) return false;
  if (sample.every((line) => TIMES_OF_DAY.test(line))) return false;
  const rows = sample.flatMap((line) => rowOrNothing(line) ?? []);
  const leastPairs = source.extension === 'csv' || source.extension === 'tsv' ? 2 : 1;
  return (
    2 * rows.length > sample.length &&
    rows.some(({ label, indices }) => label !== '' && indices.length >= leastPairs)
  );
}

function rowOrNothing(line: string): Row | undefined {
  try {
    return parseRow(line);
  } catch (error) {
    if (error instanceof LineFault) return undefined;
    throw error;
  }
}

/** Indices count from 1 unless the file uses 0, as scikit-learn decides it. */
export async function readLibsvm(source: ByteSource, options: ReadOptions): Promise<Table> {
  const { file } = source;
  const text = await surveyText(source, options);
  const scan = (span: [number, number], visit: (row: Row) => void): Promise<void> =>
    scanLines(text, options.job, span, (line) => {
      if (!line.startsWith('#')) visit(parseRow(line));
    });

  let rowCount = 0;
  let base = 1;
  let highest = -1;
  const seen = { queries: false, labelSets: false, labels: false };
  await scan([0, 0.5], ({ label, query, indices }) => {
    rowCount++;
    seen.labels ||= label !== '';
    seen.labelSets ||= label.includes(',');
    seen.queries ||= !Number.isNaN(query);
    for (const index of indices) {
      if (index === 0) base = 0;
      if (index > highest) highest = index;
    }
  });
  if (highest < 0) throw new InputError(`${file}: the file holds no index:value pairs.`);
  const width = highest + 1 - base;
  const matrix = `sklearn.datasets.load_svmlight_file(${JSON.stringify(file)})[0]`;
  checkDenseSize(file, rowCount, width, matrix);

  const features = {
    ...denseColumn(file, 'features', rowCount, width),
    sparse: true,
    firstIndex: base,
  };
  const labels = new Float64Array(rowCount);
  const labelSets: (string | null)[] = [];
  const queries = new Float64Array(seen.queries ? rowCount : 0);
  let row = 0;
  await scan([0.5, 1], ({ label, query, indices, values }) => {
    if (seen.labelSets) labelSets.push(detached(label) || null);
    else labels[row] = printedNumber(label) ?? NaN;
    if (seen.queries) queries[row] = query;
    const start = row++ * width - base;
    for (let at = 0; at < indices.length; at++) features.values[start + indices[at]] = values[at];
  });

  const columns: Column[] = [];
  const { warnings } = text;
  if (seen.labelSets) {
    // Here a line that starts with its features says that no label applies.
    const written = new Map(labelSets.flatMap((set, at) => (set === null ? [[at, '[]']] : [])));
    columns.push({ kind: 'text', name: 'label', values: labelSets, delimiter: ',', written });
  } else if (seen.labels) columns.push({ kind: 'number', name: 'label', values: labels });
  if (seen.queries) columns.push({ kind: 'number', name: 'qid', values: queries });
  return { file, rowCount, columns: [...columns, features], named: true, warnings };
}

function parseRow(line: string): Row {
  const comment = line.indexOf('#');
  const words = (comment < 0 ? line : line.slice(0, comment)).trim().split(/\s+/);
  const label = words[0].includes(':') ? '' : (words.shift() ?? '');
  if (label !== '' && label.split(',').some((one) => printedNumber(one) === undefined)) {
    throw new LineFault(`the label ${quoted(label)} is not a number.`);
  }
  const row: Row = { label, query: NaN, indices: [], values: [] };
  let ascending = true;
  for (const word of words) {
    const colon = word.indexOf(':');
    const key = word.slice(0, Math.max(0, colon));
    const value = printedNumber(word.slice(colon + 1));
    if (value === undefined || !/^(\d{1,15}|qid)$/.test(key)) {
      throw new LineFault(`expected index:value, such as 3:0.5, but found ${quoted(word)}.`);
    }
    if (key === 'qid') {
      row.query = value;
      continue;
    }
    const index = Number(key);
    ascending &&= index > (row.indices.at(-1) ?? -1);
    row.indices.push(index);
    row.values.push(value);
  }
  if (!ascending) checkDistinct(row.indices);
  return row;
}

function checkDistinct(indices: number[]): void {
  const repeat = indices.toSorted((a, b) => a - b).find((index, at, all) => index === all[at - 1]);
  if (repeat !== undefined) throw new LineFault(`index ${repeat} appears twice.`);
}
