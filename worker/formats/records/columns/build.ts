import { InputError } from '../../../../protocol/errors.ts';
import { counted, formatCount } from '../../../../protocol/words.ts';
import { columnNames } from '../../csv/header.ts';
import type { Column } from '../../table.ts';
import { checkRowLimit } from '../failures.ts';
import type { Fields } from '../value.ts';
import { Field, type Origin } from './field.ts';

/** From this many columns on, a table is a feature matrix and may be stored as Float32. */
const WIDE_COLUMNS = 32;
const MOST_COLUMNS = 100_000;

/** A table of this many cells must have more than this share of them filled. */
const SPARSE = { cells: 1 << 26, share: 0.02 };

export interface Settings extends Origin {
  /** Whether the format lets a writer put numbers in quotes without meaning text. */
  untyped?: boolean;
}

/** Where a reader puts its values: record by record, or column by column. */
export class Sink {
  readonly fields = new Map<string, Field>();
  /** The fields that the source types as 32-bit floats or narrower. */
  readonly float32 = new Set<Field>();
  private readonly origin: Origin;
  private entries = 0;

  constructor(origin: Origin) {
    this.origin = origin;
  }

  field(name: string): Field {
    let field = this.fields.get(name);
    if (field) return field;
    if (this.fields.size === MOST_COLUMNS) {
      throw new InputError(
        `${this.origin.file}: it has more than ${formatCount(MOST_COLUMNS)} columns, the limit.`,
      );
    }
    this.fields.set(name, (field = new Field(this.origin, [name])));
    return field;
  }

  addRecord(row: number, record: Fields): void {
    for (const [name, value] of record) this.field(name).add(row, value);
    this.entries += record.size;
    const cells = row * this.fields.size;
    if (cells > SPARSE.cells && this.entries < SPARSE.share * cells) {
      throw new InputError(
        `${this.origin.file}: its first ${counted(row + 1, 'record')} use ` +
          `${counted(this.fields.size, 'key')} and share hardly any, so they make no table.`,
      );
    }
  }
}

/**
 * Gives each field its type. `scan` hands over all values and returns the row count. It runs again
 * if a field turns out not to be what it seemed, and may then pass over the settled ones.
 */
export async function buildColumns(
  settings: Settings,
  scan: (sink: Sink) => Promise<number>,
): Promise<{ rowCount: number; columns: Column[] }> {
  const { file, untyped = false } = settings;
  const sink = new Sink(settings);
  const rowCount = await scan(sink);
  checkRowLimit(file, rowCount);
  if (rowCount === 0) throw new InputError(`${file}: it holds no rows.`);
  const fields = [...sink.fields.values()];
  if (fields.length === 0) throw new InputError(`${file}: its rows hold no values.`);

  while (fields.filter((field) => !field.settle(rowCount)).length > 0) {
    if ((await scan(sink)) !== rowCount) throw changed(file);
  }
  const columns = fields.flatMap((field) => {
    const compact = fields.length >= WIDE_COLUMNS || sink.float32.has(field);
    return field.finish(rowCount, { compact, untyped });
  });
  const names = distinct(columns.map(({ name }) => name));
  return { rowCount, columns: columns.map((column, at) => ({ ...column, name: names[at] })) };
}

export function distinct(names: string[]): string[] {
  return columnNames(names, names.length);
}

export function changed(file: string): InputError {
  return new InputError(`${file} has changed since it was opened. Open it again.`);
}
