import { quoted } from '../../../protocol/words.ts';
import { cellText } from '../../dataset/cells.ts';
import { columnsWith, type Dataset } from '../../dataset/dataset.ts';
import type { Overlay } from '../../dataset/overlay.ts';
import { LABEL_NAMES, plainName } from '../../dataset/roles/column-names.ts';
import { profileOf } from '../../dataset/roles/profile.ts';
import type { Edited } from '../../features/edited.ts';
import type { Column, NumberColumn, TextColumn, VectorColumn } from '../../formats/table.ts';
import { classColumn, originColumn } from '../labels/label-columns.ts';
import type { Corrections } from './exportable.ts';
import { freeName } from './verdicts.ts';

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
function inOwnType(column: Column, { labels, labelOrder }: Overlay): Column | undefined {
  const changes: Changes = labelOrder.map((row) => [row, labels.classNames[labels.ofRow[row]]]);
  if (column.kind === 'text') return withTexts(column, changes);
  if (column.kind === 'number') return withNumbers(column, changes);
  return column.kind === 'vector' ? withOneHots(column, changes) : undefined;
}

/** Data that is still to be labelled often has a column waiting. */
function emptyLabelColumn(dataset: Dataset): Column | undefined {
  return columnsWith(dataset, 'ignore').find(
    (column) =>
      (column.kind === 'text' || column.kind === 'number') &&
      LABEL_NAMES.some((pattern) => pattern.test(plainName(column))) &&
      profileOf(column).filled === 0,
  );
}

export function misfitWarning({ name }: Column): string {
  return `The new classes do not fit the type of ${quoted(name)}, so it holds class names.`;
}

/** The row's class if an edit changed it, with null for none. Undefined if it is as it was. */
export function newClassOf({ before, after }: Corrections, row: number): string | null | undefined {
  const name = after.classNames[after.ofRow[row]] as string | undefined;
  return name === before.classNames[before.ofRow[row]] ? undefined : (name ?? null);
}

/** Undefined while every label is the source's. */
export function correctionsOf({ original: { dataset }, overlay }: Edited): Corrections | undefined {
  if (overlay.labelOrder.length === 0) return undefined;
  const [before, after, warnings] = [dataset.labels, overlay.labels, [] as string[]];
  const free = (name: string, notes: string[]): string =>
    freeName(name, dataset.sources.columns, notes);
  const given = columnsWith(dataset, 'label').at(0);
  const replaced = given ?? emptyLabelColumn(dataset);
  const typed = given && inOwnType(given, overlay);
  if (given && !typed) warnings.push(misfitWarning(given));
  const label = typed ?? {
    ...classColumn(replaced?.name ?? free('label', warnings), after),
    path: replaced?.path,
  };
  const notes: string[] = [];
  const name = free('original_label', notes);
  const original = given ? { ...given, name, path: undefined } : classColumn(name, before);
  const origin = originColumn(free('label_origin', notes), overlay);
  return {
    before,
    after,
    replaced,
    label,
    history: { original, origin, warnings: notes },
    warnings,
  };
}

/** The columns that go after the source's own. */
export function addedColumns(corrections: Corrections | undefined): Column[] {
  if (!corrections) return [];
  const { replaced, label, history } = corrections;
  return [...(replaced ? [] : [label]), ...(history ? [history.original, history.origin] : [])];
}
