/** Corrected sets, where a cell has a 0 or a 1 for every label. A new label widens every row. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { quoted } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import type { VectorColumn } from '../../formats/table.ts';
import { changeTest, firstRowsOfLabels, respelled } from './corrected-column.ts';
import type { Changes, CorrectedColumn, Speller } from './corrected-column.ts';
import { flagWords } from './flag-style.ts';
import { namesAt, newNames, noteNumbers } from './set-changes.ts';

/** Cuts a cell into its entries, at the odd places, and what lies around them. */
const ENTRY = /(?<![\w.])(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?|true|false)(?!\w)/i;

type FlagsAt = (row: number) => boolean[];

function flagsSpeller(width: number, flagsAt: FlagsAt): Speller {
  const entriesOf = (parts: string[]): string[] => parts.filter((_, at) => at % 2 === 1);
  return (models) => {
    const parted = models
      .map(({ cell }) => cell.split(ENTRY))
      .filter(({ length }) => length > 2 * width);
    const words = flagWords(parted.flatMap((parts) => entriesOf(parts).slice(0, width)));
    const blank = parted.at(0) ?? JSON.stringify(new Array(width).fill(0)).split(ENTRY);
    return (old, row) => {
      const own = old.split(ENTRY);
      const parts = own.length === blank.length ? own : [...blank];
      const entries = flagsAt(row).map((flag) => words[Number(flag)]);
      entries.slice(0, width).forEach((entry, at) => (parts[2 * at + 1] = entry));
      const separator = width > 1 ? parts[2] : ',';
      for (const entry of entries.slice(width)) parts[2 * width - 1] += separator + entry;
      return parts.join('');
    };
  };
}

function withFlags(
  given: VectorColumn,
  rows: number[],
  width: number,
  { dataset: { labels, sources } }: Changes,
  flagsAt: FlagsAt,
): VectorColumn {
  const rowOf = (row: number): VectorColumn['values'] =>
    given.values.subarray(row * given.width, (row + 1) * given.width);
  const values = new (given.values instanceof Uint8Array ? Uint8Array : Float32Array)(
    sources.rowCount * width,
  );
  for (let row = 0; row < sources.rowCount; row++) {
    // A row without labels is all NaN or all -1, and stays so.
    values.fill(rowOf(row)[0], row * width, (row + 1) * width).set(rowOf(row), row * width);
  }
  const off = firstRowsOfLabels(labels).some((row) => rowOf(row).includes(-1)) ? -1 : 0;
  for (const row of rows)
    values.set(
      flagsAt(row).map((flag) => (flag ? 1 : off)),
      row * width,
    );
  return { ...given, values, width, shape: [width] };
}

export function correctedMultiHots(changes: Changes): CorrectedColumn[] {
  const { dataset, form, after } = changes;
  const [[given], known, added] = [
    form.columns,
    dataset.labels.vocabulary ?? [],
    newNames(changes),
  ];
  const names = [...known, ...added];
  noteNumbers(changes, added, 'position', (name) => names.indexOf(name));
  const flagsAt: FlagsAt = (row) => {
    const own = new Set(namesAt(after, row));
    return names.map((name) => own.has(name));
  };
  const isChanged =
    added.length > 0 ? (row: number) => after.ofRow[row] !== UNLABELLED : changeTest(changes);
  const rows = [...positions(dataset.sources.rowCount).filter(isChanged)];
  const cells = {
    modelRows: firstRowsOfLabels(dataset.labels),
    speller: flagsSpeller(known.length, flagsAt),
  };
  const column =
    given.kind === 'vector'
      ? withFlags(given, rows, names.length, changes, flagsAt)
      : respelled(given, cells, rows, dataset.sources.rowCount);
  const misfit = `${quoted(given.name)} has a fixed length, which the new labels exceed, so it is written as a plain list.`;
  return [{ replaced: given, column, isChanged, misfit, cells }];
}
