/** What all forms of a set of labels need to know of the edits. */
import { parseNames } from '../../../protocol/dataset/tasks.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import type { Labels } from '../../dataset/labels.ts';
import type { Changes } from './corrected-column.ts';

export function namesAt({ classNames, ofRow }: Labels, row: number): string[] {
  return (parseNames(classNames[ofRow[row]] ?? '[]') ?? []).filter((name) => name !== null);
}

/** The labels that the source lacks and some row now has, in the order in which they were made. */
export function newNames({ dataset, after, rows }: Changes): string[] {
  const used = new Set(rows.flatMap((row) => namesAt(after, row)));
  const known = new Set(dataset.labels.vocabulary);
  return (after.vocabulary ?? []).filter((name) => used.has(name) && !known.has(name));
}

/** Says what stands for each new label, where the cells cannot name it. `numberOf` gives that. */
export function noteNumbers(
  { form, warnings }: Changes,
  names: string[],
  noun: string,
  numberOf: (name: string) => unknown,
): void {
  const pairs = names.map((name) => `${quoted(name)} is ${noun} ${numberOf(name)}`);
  if (names.length === 0) return;
  warnings.push(
    `${quoted(form.columns[0].name)} does not hold the names of labels, so keep a note of the new ${names.length > 1 ? 'ones' : 'one'}: ${listed(pairs, 20)}.`,
  );
}

/** For a form in which a row with no labels looks like one that has not been labelled. */
export function noteEmptied({ dataset, after, rows, warnings }: Changes): void {
  const count = rows.filter((row) => namesAt(after, row).length === 0).length;
  if (count === 0 || dataset.options.emptyLabels === 'none') return;
  warnings.push(
    `${counted(count, 'row now has', 'rows now have')} no labels, which this file writes as an empty cell. To open it with that meaning, give --empty-labels none.`,
  );
}
