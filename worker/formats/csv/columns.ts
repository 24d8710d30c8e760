import type { Column } from '../table.ts';
import { VectorBuilder } from '../vector-text/builder.ts';
import { CellBuilder } from './cell-builder.ts';
import { numberShare, type DecimalMark } from './cells.ts';
import { settleDecimalMarks } from './decimal.ts';
import { NumberBuilder } from './number-builder.ts';
import { TextBuilder } from './text-builder.ts';

/** From this many columns on, a table is a feature matrix and is stored as Float32. */
const WIDE_COLUMNS = 32;

type Builder = NumberBuilder | TextBuilder | CellBuilder;

/** The data rows of a delimited file, below its header. */
export interface Rows {
  file: string;
  separator: string;
  names: string[];
  /** The first rows, tidied. They only save work: all rows decide a column's type. */
  sample: string[][];
  /** About how many rows there are. */
  capacity: number;
  /** Calls `visit` with every row's cells. A row may lack cells at its end. Can be repeated. */
  scan(visit: (cells: string[]) => void): Promise<void>;
}

/**
 * Gives each column its type. Most files take one scan; the columns that turn out to be text, or
 * to use the other decimal mark, are filled again in a second, and those that only start as
 * vectors in a third.
 */
export async function buildColumns(
  rows: Rows,
  decimal: DecimalMark | undefined,
): Promise<{ columns: Column[]; warnings: string[] }> {
  const { names, sample, capacity } = rows;
  const compact = names.length >= WIDE_COLUMNS;
  const numbers = (mark: DecimalMark): NumberBuilder =>
    new NumberBuilder({ capacity, compact, mark, strict: decimal !== undefined });
  const likelyMark = decimal ?? likelyMarkOf(sample);

  const first = names.map((_, column) => {
    const share = numberShare(sample.slice(0, 20).map((cells) => cells[column] ?? ''));
    return share < 0.5 ? new CellBuilder(capacity) : numbers(likelyMark);
  });
  await fill(rows, first);

  const typed = first.map((builder) => {
    if (builder instanceof NumberBuilder) return builder;
    if (builder.content instanceof VectorBuilder) return builder;
    const attempt = numbers(likelyMark);
    for (const text of builder.content.values) attempt.push(text ?? '');
    return attempt.numeric ? attempt : builder;
  });

  const numeric = new Map<NumberBuilder, string>();
  typed.forEach((builder, column) => {
    if (builder instanceof NumberBuilder && builder.numeric) numeric.set(builder, names[column]);
  });
  const settled = decimal ? undefined : settleDecimalMarks(rows.file, rows.separator, numeric);
  const second = typed.map((builder) => {
    if (builder instanceof CellBuilder) return undefined;
    if (!builder.numeric) return new CellBuilder(capacity);
    const mark = settled?.marks.get(builder) ?? likelyMark;
    return mark === likelyMark ? undefined : numbers(mark);
  });
  if (second.some(Boolean)) await fill(rows, second);

  const filled = typed.map((builder, column) => second[column] ?? builder);
  const third = filled.map((builder) => (isFalseStart(builder) ? new TextBuilder() : undefined));
  if (third.some(Boolean)) await fill(rows, third);

  const columns = names.map((name, column) => (third[column] ?? filled[column]).finish(name));
  return { columns, warnings: settled?.warnings ?? [] };
}

function isFalseStart(builder: Builder): boolean {
  const content = builder instanceof CellBuilder && builder.content;
  return content instanceof VectorBuilder && !content.convincing;
}

function fill(rows: Rows, builders: (Builder | undefined)[]): Promise<void> {
  return rows.scan((cells) => {
    for (let column = 0; column < builders.length; column++) {
      builders[column]?.push(cells[column] ?? '');
    }
  });
}

function likelyMarkOf(sample: string[][]): DecimalMark {
  const commas = sample.some((cells) => cells.some((cell) => /^-?(0,\d+|\d+,\d\d?)$/.test(cell)));
  return commas ? ',' : '.';
}
