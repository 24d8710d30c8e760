import type { DecimalMark } from '../../formats/csv/cells.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import type { Column } from '../../formats/table.ts';
import { firstRowsOfLabels, type CorrectedColumn } from '../corrections/corrected-column.ts';
import { memberAt, withMember } from '../writers/json-member.ts';
import { isJson, jsonAt, textAt } from '../writers/values.ts';
import type { Corrections } from './exportable.ts';

/** The label's place in a row as its file spells it. */
export interface LabelCell<Row> {
  read(spelled: Row): string | undefined;
  write(spelled: Row, value: string): Row;
  /** For a class that the file lacks. `model` is how it spells another. */
  spell(label: Column, row: number, model: string | undefined): string;
  /** What was read, without the quotes that the format puts around text. */
  unwrap(value: string | undefined): string;
  /** Gives the way back, for a column that holds these values. */
  wrapper(models: (string | undefined)[]): (text: string) => string;
  /** The mark in the numbers of these rows. */
  decimal(rows: Row[]): DecimalMark;
}

export function csvCell(position: number): LabelCell<string[]> {
  return {
    read: (cells) => cells[position],
    write: (cells, value) => cells.with(position, value),
    spell: (label, row) => textAt(label, row) ?? '',
    unwrap: (value) => value ?? '',
    wrapper: () => (text) => text,
    decimal(rows) {
      const count = (pattern: RegExp): number =>
        rows.flat().filter((cell) => pattern.test(cell)).length;
      // Three digits after a mark may be thousands.
      const [commas, points] = [/^ *-?\d+,(?!\d{3}$)\d+$/, /^ *-?\d+\.(?!\d{3}$)\d+$/].map(count);
      return commas > points ? ',' : '.';
    },
  };
}

export function jsonCell({ name, path = [name] }: Column): LabelCell<string> {
  return {
    read: (record) => memberAt(record, path),
    write: (record, value) => withMember(record, path, value),
    spell: (label, row, model) =>
      model?.startsWith('"') ? JSON.stringify(textAt(label, row)) : jsonAt(label, row),
    unwrap: (value = 'null') =>
      value.startsWith('"') ? String(parseJson(value)) : value === 'null' ? '' : value,
    wrapper(models) {
      const isText = 2 * models.filter((value) => value?.startsWith('"')).length > models.length;
      return (text) => (isText || !isJson(text || 'null') ? JSON.stringify(text) : text || 'null');
    },
    decimal: () => '.',
  };
}

type Rewrite<Row> = (spelled: Row, row: number) => Row;

/** A class is spelled as in its first row: a file may write the class 3 as 3, 3.0 or "3". */
function classWriter<Row>(
  { before, after }: Corrections,
  { column }: CorrectedColumn,
  cell: LabelCell<Row>,
  models: Map<number, string | undefined>,
): Rewrite<Row> {
  const spellings = new Map(Array.from(models, ([row, value]) => [before.ofRow[row], value]));
  const [model] = spellings.values();
  return (spelled, row) =>
    cell.write(spelled, spellings.get(after.ofRow[row]) ?? cell.spell(column, row, model));
}

/**
 * What puts corrected labels into a row. `cells` has the place of each column that the files hold,
 * and `read` gives ascending rows as their files spell them.
 */
export async function relabeller<Row>(
  corrections: Corrections,
  cells: Map<CorrectedColumn, LabelCell<Row>>,
  read: (rows: Int32Array) => AsyncIterable<[spelled: Row, row: number][]>,
): Promise<Rewrite<Row>> {
  const [[first, firstCell]] = cells;
  const wanted = first.cells?.modelRows ?? firstRowsOfLabels(corrections.before, Infinity);
  const [values, samples] = [
    new Map([...cells.keys()].map((each) => [each, new Map()])),
    [] as Row[],
  ];
  for await (const batch of read(Int32Array.from(wanted))) {
    for (const [spelled, row] of batch) {
      if (first.numberAt) samples.push(spelled);
      for (const [corrected, cell] of cells) values.get(corrected)?.set(row, cell.read(spelled));
    }
    if (values.get(first)?.size === wanted.length) break;
  }
  const writers = Array.from(cells, ([corrected, cell]): Rewrite<Row> => {
    const found = values.get(corrected) as Map<number, string | undefined>;
    const models = Array.from(found, ([row, value]) => ({ row, cell: cell.unwrap(value) }));
    const spell = corrected.cells?.speller(models, firstCell.decimal(samples));
    const wrap = cell.wrapper([...found.values()]);
    const write: Rewrite<Row> = spell
      ? (spelled, row) => cell.write(spelled, wrap(spell(cell.unwrap(cell.read(spelled)), row)))
      : classWriter(corrections, corrected, cell, found);
    return (spelled, row) => (corrected.isChanged(row) ? write(spelled, row) : spelled);
  });
  return (spelled, row) => writers.reduce((now, write) => write(now, row), spelled);
}
