import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { firstLines, LineFault, scanLines } from '../arrays/lines.ts';
import { columnNames } from '../csv/header.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { surveyText } from '../text-survey.ts';
import type { TextFile } from '../text.ts';
import { parseAttribute, type Attribute } from './attribute.ts';
import { builderOf, type Builder } from './builders.ts';
import { fieldOf, splitFields, splitWords, takeWord, withoutComment } from './fields.ts';

/** From this many columns on, a table is a feature matrix and is stored as Float32. */
const WIDE_COLUMNS = 32;

/** Sparse rows are filled in, so a small file can ask for any amount of memory. */
const MOST_CELLS = { numeric: 1_000_000_000, other: 100_000_000 };

const DATA_MARK = /^@data\b/i;
const WEIGHT = /,\s*\{\s*[\d.e+-]+\s*\}$/i;

export function isArff(source: ByteSource): boolean {
  const [first = '', second = ''] = firstLines(source).filter((line) => !line.startsWith('%'));
  return /^@(relation|attribute)\s/i.test(first) && /^(@(attribute|data)\b|$)/i.test(second);
}

/** Reads Weka's format, with dense or sparse rows. */
export async function readArff(source: ByteSource, options: ReadOptions): Promise<Table> {
  const { file } = source;
  const text = await surveyText(source, options);
  const { attributes, rowCount } = await readOutline(text, options.job);
  checkSize(file, attributes, rowCount);

  const compact = attributes.length >= WIDE_COLUMNS;
  const builders = attributes.map((attribute) => builderOf(attribute, rowCount, compact));
  let inData = false;
  let weighted = false;
  let row = 0;
  await scanLines(text, options.job, [0.2, 1], (line) => {
    if (!inData) inData = DATA_MARK.test(line);
    else if (!line.startsWith('%')) {
      const written = withoutComment(line);
      const values = written.endsWith('}') ? written.replace(WEIGHT, '').trimEnd() : written;
      weighted ||= values !== written;
      (values.startsWith('{') ? setSparse : setDense)(values, row++, builders);
    }
  });

  const warnings = [...text.warnings];
  const warn = (sentence: string): void => void warnings.push(`${file}: ${sentence}`);
  if (weighted) warn('the weights at the ends of rows were not read.');
  const declared = attributes.map(({ name }) => name);
  const names = columnNames(declared, declared.length);
  const columns = builders.map((builder, column) => builder.finish(names[column], warn));
  return { file, rowCount, columns, named: true, warnings };
}

async function readOutline(
  text: TextFile,
  job: Job,
): Promise<{ attributes: Attribute[]; rowCount: number }> {
  const { file } = text.source;
  const attributes: Attribute[] = [];
  let inData = false;
  let rowCount = 0;
  await scanLines(text, job, [0, 0.2], (line) => {
    if (line.startsWith('%')) return;
    if (inData) rowCount++;
    else if (DATA_MARK.test(line)) inData = true;
    else if (/^@attribute\s/i.test(line)) attributes.push(parseAttribute(line.slice(10).trim()));
    else if (!/^@relation\b/i.test(line)) {
      throw new LineFault(`expected @attribute or @data, but found ${quoted(line)}.`);
    }
  });
  if (attributes.length === 0) throw new InputError(`${file}: the file has no @attribute line.`);
  if (!inData) throw new InputError(`${file}: the file ends before its @data line.`);
  if (rowCount === 0) throw new InputError(`${file}: there are no rows below the @data line.`);
  return { attributes, rowCount };
}

function checkSize(file: string, attributes: Attribute[], rowCount: number): void {
  const numeric = attributes.filter(({ type }) => type === 'numeric').length;
  const other = attributes.length - numeric;
  if (numeric * rowCount <= MOST_CELLS.numeric && other * rowCount <= MOST_CELLS.other) return;
  throw new InputError(
    `${file}: ${counted(rowCount, 'row')} of ${counted(attributes.length, 'attribute')} are too ` +
      `many; the limits are ${formatCount(MOST_CELLS.numeric)} numbers and ` +
      `${formatCount(MOST_CELLS.other)} other values.`,
  );
}

function setDense(line: string, row: number, builders: Builder[]): void {
  const byCommas = splitFields(line, ',');
  const pieces = byCommas.length === builders.length ? byCommas : splitWords(line);
  if (pieces.length !== builders.length) {
    const found = byCommas.length > 1 ? byCommas.length : pieces.length;
    throw new LineFault(
      `the row has ${counted(found, 'value')}, but the header declares ` +
        `${counted(builders.length, 'attribute')}.`,
    );
  }
  pieces.forEach((piece, column) => builders[column].set(row, fieldOf(piece)));
}

function setSparse(line: string, row: number, builders: Builder[]): void {
  if (!line.endsWith('}')) throw new LineFault('the sparse row lacks its "}".');
  for (const piece of splitFields(line.slice(1, -1), ',')) {
    const pair = piece.trim();
    if (pair === '') continue;
    const [index, value] = takeWord(pair);
    const builder = /^\d+$/.test(index ?? '') ? builders.at(Number(index)) : undefined;
    if (!builder || value === '') {
      throw new LineFault(
        `expected an index from 0 to ${builders.length - 1} and a value, but found ${quoted(pair)}.`,
      );
    }
    builder.set(row, fieldOf(value));
  }
}
