/** Corrected sets, where a cell lists its labels or their numbers, in brackets or with a delimiter. */
import { quoted } from '../../../protocol/words.ts';
import { splitCell } from '../../dataset/tasks/cell-lists.ts';
import { textAt } from '../writers/values.ts';
import { changeTest, firstRowsOfLabels, respelled } from './corrected-column.ts';
import type { Changes, CorrectedColumn, Speller } from './corrected-column.ts';
import { bracketedSpeller, delimitedSpeller, holdsDelimiter } from './list-style.ts';
import { namesAt, newNames, noteEmptied, noteNumbers } from './set-changes.ts';

/** What fills a list up to one length. */
const PADDING = '-1';
/** How a file with delimiters may tell "no labels" from an empty cell, which is not yet labelled. */
const NO_LABELS = '[]';
const WHOLE = /^\d+$/;

/** What a cell holds for each label. Among numbers, a new name gets the next one. */
function itemsOfNames(changes: Changes, modelRows: number[]): Map<string, string> {
  const [{ dataset, form }, added] = [changes, newNames(changes)];
  const known = dataset.labels.vocabulary ?? [];
  const items = new Map(known.map((name) => [name, name]));
  form.names?.forEach((name, number) => items.set(name, String(number)));
  const areNumbers =
    known.length > 0 &&
    [...items.values()].every((item) => WHOLE.test(item)) &&
    (form.names || !modelRows.some((row) => /["']/.test(textAt(form.columns[0], row) ?? '')));
  const numbered = areNumbers ? added.filter((name) => form.names || !WHOLE.test(name)) : [];
  for (const name of added) if (!numbered.includes(name)) items.set(name, name);
  const last = [...items.values()].reduce((most, item) => Math.max(most, Number(item)), 0);
  numbered.forEach((name, at) => items.set(name, String(last + 1 + at)));
  noteNumbers(changes, numbered, 'number', (name) => items.get(name));
  return items;
}

/** The labels that stay keep their order. A new one follows them, unless the file sorts its lists. */
function listSpeller({ form, after }: Changes, items: Map<string, string>, none?: string): Speller {
  const { delimiter } = form;
  const places = new Map(Array.from(items.values(), (item, at) => [item, at]));
  const inOrder = (a: string, b: string): number => (places.get(a) ?? 0) - (places.get(b) ?? 0);
  const split = (cell: string): string[] => splitCell(cell, delimiter) ?? [];
  const isSorted = (list: string[]): boolean =>
    list.every((item, at) => at === 0 || item === PADDING || inOrder(list[at - 1], item) <= 0);
  return (models) => {
    const cells = models.map(({ cell }) => cell);
    const lists = cells.map(split);
    const spell = delimiter ? delimitedSpeller(cells, delimiter) : bracketedSpeller(cells);
    const width = lists.find((list) => list.includes(PADDING))?.length ?? 0;
    const sorts = lists.every(isSorted);
    return (old, row) => {
      const wanted = namesAt(after, row).map((name) => items.get(name) as string);
      const staying = split(old).filter((item) => wanted.includes(item));
      const list = [...new Set([...staying, ...wanted.sort(inOrder)])];
      if (sorts && isSorted(staying)) list.sort(inOrder);
      while (list.length < width) list.push(PADDING);
      return list.length === 0 && none ? none : spell(list);
    };
  };
}

export function correctedLists(changes: Changes): CorrectedColumn[] {
  const { dataset, form, rows, warnings } = changes;
  const [[given], { delimiter }] = [form.columns, form];
  const modelRows = firstRowsOfLabels(dataset.labels);
  const items = itemsOfNames(changes, modelRows);
  const spellsNone = delimiter && modelRows.some((row) => textAt(given, row) === NO_LABELS);
  const none = spellsNone ? NO_LABELS : undefined;
  const cells = { modelRows, speller: listSpeller(changes, items, none) };
  if (delimiter) {
    if (!spellsNone) noteEmptied(changes);
    const odd = newNames(changes).find((name) => holdsDelimiter(items.get(name) ?? '', delimiter));
    if (odd !== undefined) {
      warnings.push(
        `The label ${quoted(odd)} holds the ${quoted(delimiter)} that parts the labels in ${quoted(given.name)}, so its rows are written as JSON lists. Rename it to avoid that.`,
      );
    }
  }
  const column = respelled(given, cells, rows, dataset.sources.rowCount);
  const misfit = `The type of ${quoted(given.name)} cannot hold every corrected set of labels, so the column has another.`;
  return [{ replaced: given, column, isChanged: changeTest(changes), misfit, cells }];
}
