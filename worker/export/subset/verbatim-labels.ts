import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Column } from '../../formats/table.ts';
import { memberAt, withMember } from '../writers/json-member.ts';
import { jsonAt, textAt } from '../writers/values.ts';
import type { Corrections } from './exportable.ts';

/** The label's place in a row as its file spells it. */
export interface LabelCell<Row> {
  read(spelled: Row): string | undefined;
  write(spelled: Row, value: string): Row;
  /** For a class that the file lacks. `model` is how it spells another. */
  spell(label: Column, row: number, model: string | undefined): string;
}

export function csvCell(position: number): LabelCell<string[]> {
  return {
    read: (cells) => cells[position],
    write: (cells, value) => cells.with(position, value),
    spell: (label, row) => textAt(label, row) ?? '',
  };
}

export function jsonCell({ name, path = [name] }: Column): LabelCell<string> {
  return {
    read: (record) => memberAt(record, path),
    write: (record, value) => withMember(record, path, value),
    spell: (label, row, model) =>
      model?.startsWith('"') ? JSON.stringify(textAt(label, row)) : jsonAt(label, row),
  };
}

/**
 * What puts a corrected label into a row, spelled as in the first row of that class: a file may
 * write the class 3 as 3, 3.0 or "3". `read` gives ascending rows as their files spell them.
 */
export async function relabeller<Row>(
  { before, after, label }: Corrections,
  cell: LabelCell<Row>,
  read: (rows: Int32Array) => AsyncIterable<[spelled: Row, row: number][]>,
): Promise<(spelled: Row, row: number) => Row> {
  const firstRows = new Map<number, number>();
  before.ofRow.forEach((given, row) => {
    if (given !== UNLABELLED && !firstRows.has(given)) firstRows.set(given, row);
  });
  const spellings = new Map<number, string | undefined>();
  for await (const batch of read(Int32Array.from(firstRows.values()))) {
    for (const [spelled, row] of batch) spellings.set(before.ofRow[row], cell.read(spelled));
    if (spellings.size === firstRows.size) break;
  }
  const [model] = spellings.values();
  return (spelled, row) =>
    after.ofRow[row] === before.ofRow[row]
      ? spelled
      : cell.write(spelled, spellings.get(after.ofRow[row]) ?? cell.spell(label, row, model));
}
