/** Corrected classes, or boxes' classes, which a cell holds as Winnow spells them. */
import { quoted } from '../../../protocol/words.ts';
import { cellText } from '../../dataset/cells.ts';
import type { Overlay } from '../../dataset/overlay.ts';
import type { Column, NumberColumn, TextColumn, VectorColumn } from '../../formats/table.ts';

const spellings: Partial<Record<string, RegExp>> = {
  boolean: /^(true|false)$/,
  integer: /^-?\d+$/,
};

type Changes = [row: number, className: string][];

function withTexts(column: TextColumn, changes: Changes): Column | undefined {
  const values = column.values.slice();
  for (const [row, className] of changes) values[row] = className;
  const pattern = spellings[column.spells ?? ''];
  return changes.every(([, name]) => pattern?.test(name) ?? true)
    ? { ...column, values }
    : undefined;
}

function withNumbers(column: NumberColumn, changes: Changes): Column | undefined {
  const changed = { ...column, values: column.values.slice(), strays: new Map(column.strays) };
  for (const [row, className] of changes) {
    changed.values[row] = Number(className);
    changed.strays.delete(row);
    if (cellText(changed, row) !== className) return undefined;
  }
  return changed;
}

function withOneHots(column: VectorColumn, changes: Changes): Column | undefined {
  const [{ width }, values] = [column, column.values.slice()];
  for (const [row, className] of changes) {
    if (!/^(0|[1-9]\d*)$/.test(className) || Number(className) >= width) return undefined;
    values.fill(0, row * width, (row + 1) * width)[row * width + Number(className)] = 1;
  }
  return { ...column, values };
}

/** The column with the new labels in its own type; undefined if that cannot hold them all. */
export function inOwnType(column: Column, { labels, labelOrder }: Overlay): Column | undefined {
  const changes: Changes = labelOrder.map((row) => [row, labels.classNames[labels.ofRow[row]]]);
  if (column.kind === 'text') return withTexts(column, changes);
  if (column.kind === 'number') return withNumbers(column, changes);
  return column.kind === 'vector' ? withOneHots(column, changes) : undefined;
}

export function misfitWarning({ name }: Column): string {
  return `The new classes do not fit the type of ${quoted(name)}, so it holds class names.`;
}
