import { InputError } from '../../../../protocol/errors.ts';
import { counted, formatCount } from '../../../../protocol/words.ts';
import { columnNames, guessHeader } from '../../csv/header.ts';
import type { Table } from '../../table.ts';
import { buildColumns, distinct, type Sink } from '../columns/build.ts';
import { shapeOf } from '../columns/shape.ts';
import { checkRowLimit } from '../failures.ts';
import { isFields, isList, textOf, type List, type Value } from '../value.ts';
import type { Check } from './items.ts';

const SAMPLE_ROWS = 100;

export type Content = Pick<Table, 'rowCount' | 'columns' | 'named'>;

/** The rows in order, as often as they are asked for. Rows from the file are put to `check`. */
export type Rows = (check?: Check) => AsyncIterable<{ value: Value }> | Iterable<{ value: Value }>;

export interface RowSettings {
  file: string;
  /** The column's name, if a row is one value. */
  name: string;
  /** For rows that are lists of cells: their names, or whether the first row gives them. */
  header?: string[] | boolean;
}

/** Rows are records, lists of cells, or single values such as labels and vectors. */
export async function readRows(
  rows: Rows,
  { file, name, header }: RowSettings,
): Promise<Content & { records: boolean }> {
  const sample: Value[] = [];
  for await (const { value } of rows()) {
    if (value !== null && sample.push(value) === SAMPLE_ROWS) break;
  }
  const build = (
    add: (sink: Sink, row: number, value: Value) => void,
    check?: Check,
    skipped = 0,
  ): ReturnType<typeof buildColumns> =>
    buildColumns({ file, untyped: true }, async (sink) => {
      let row = -skipped;
      for await (const { value } of rows(check)) {
        const fault = check?.(value);
        if (fault) throw new InputError(`${file}, row ${formatCount(row)}: ${fault}.`);
        if (row >= 0) add(sink, row, value);
        checkRowLimit(file, ++row);
      }
      return row;
    });

  if (sample.length > 0 && 2 * sample.filter(isFields).length >= sample.length) {
    const content = await build(
      (sink, row, value) => isFields(value) && sink.addRecord(row, value),
      (value) =>
        value === null || isFields(value) ? undefined : 'this row is not a record, as others are',
    );
    return { ...content, named: true, records: true };
  }
  if (!Array.isArray(header) && !areCells(sample)) {
    const content = await build((sink, row, value) => sink.field(name).add(row, value));
    return { ...content, named: false, records: false };
  }
  const [first, ...body] = sample.filter(isList).map(cellTexts);
  const headed = !Array.isArray(header) && (header ?? startsWithNames(sample[0], first, body));
  const given = Array.isArray(header) ? header : headed ? first : undefined;
  const names = given ? distinct(given) : columnNames(undefined, first.length);
  const content = await build(
    (sink, row, cells) =>
      isList(cells) && names.forEach((key, at) => sink.field(key).add(row, cells[at] ?? null)),
    (value) =>
      value === null || (isList(value) && value.length <= names.length)
        ? undefined
        : `this row is not a list of ${counted(names.length, 'value')}, as others are`,
    Number(headed),
  );
  return { ...content, named: given !== undefined, records: false };
}

/** Whether the rows are lists of one length that are neither vectors nor conversations. */
function areCells(sample: Value[]): boolean {
  const [first] = sample;
  if (!isList(first) || first.length < 2 || isFields(first[0])) return false;
  const lists = sample.filter(isList).filter(({ length }) => length === first.length);
  if (lists.length < sample.length) return false;
  const vectors = lists.filter((list) => shapeOf(list)).length;
  return 2 * vectors <= lists.length || isWords(first);
}

function isWords(row: Value): boolean {
  return Array.isArray(row) && row.every((cell) => typeof cell === 'string') && !shapeOf(row);
}

function cellTexts(cells: List): string[] {
  return Array.from<Value, string>(cells, (cell) => (cell === null ? '' : textOf(cell).trim()));
}

function startsWithNames(row: Value, first: string[], body: string[][]): boolean {
  if (!isWords(row) || body.length === 0) return false;
  const { header, confidence } = guessHeader(first, body);
  return header && confidence === 'sure';
}
