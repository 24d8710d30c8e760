/** The kinds of label that a row can have, and how each is spelled in an edit. */
import { parseNumber } from '../typed-number.ts';

export const labelledTasks = ['classification', 'multi-label', 'regression', 'detection'] as const;
export type LabelledTask = (typeof labelledTasks)[number];
export type Task = LabelledTask | 'none';

/** `label` finishes "Each row has…". */
export const taskWords: Record<Task, { title: string; label: string }> = {
  classification: { title: 'Classification', label: 'one class' },
  'multi-label': { title: 'Several labels', label: 'a set of labels' },
  regression: { title: 'Regression', label: 'a number' },
  detection: { title: 'Object detection', label: 'boxes' },
  none: { title: 'No labels', label: 'no label' },
};

/** Stands in a picture's list for a box that has been dropped, so that the others keep their places. */
export const DROPPED_BOX = -1;

export interface LabelNumbers {
  task: 'regression';
  /** NaN for a row with no label. */
  numbers: Float64Array;
}

export interface LabelSets {
  task: 'multi-label' | 'detection';
  /** The labels, or the classes of the boxes. New ones follow the source's. */
  names: string[];
  /**
   * Lists of positions in `names`. A set of labels is ascending. A picture's list has an entry for
   * each box, in the source's order. A list may be empty, which is not the same as no label.
   */
  sets: number[][];
  /** A position in `sets` for each row, or `UNLABELLED`. */
  ofRow: Int32Array;
}

/** The labels of some rows, where a label is not one class. */
export type LabelValues = LabelNumbers | LabelSets;

/** The one spelling of a set of labels: a JSON list, sorted, without repeats. */
export function spellSet(names: Iterable<string>): string {
  return JSON.stringify([...new Set(names)].sort());
}

/** A JSON list with each box's class, and null for a dropped box. */
export function spellBoxes(names: (string | null)[]): string {
  return JSON.stringify(names);
}

/** Reads what `spellSet` and `spellBoxes` write. Undefined for any other text. */
export function parseNames(spelling: string): (string | null)[] | undefined {
  try {
    const list: unknown = JSON.parse(spelling);
    const isName = (name: unknown): boolean => name === null || typeof name === 'string';
    return Array.isArray(list) && list.every(isName) ? list : undefined;
  } catch {
    return undefined;
  }
}

/** The one spelling of a label for this task. Undefined if the text is no such label. */
export function canonicalLabel(task: Task, text: string): string | undefined {
  if (task === 'classification' || task === 'none') return text;
  if (task === 'regression') {
    const value = text.trim() && Number.isFinite(Number(text)) ? Number(text) : parseNumber(text);
    return Number.isFinite(value) ? String(value) : undefined;
  }
  const names = parseNames(text)?.map((name) => name && name.trim());
  if (!names || names.includes('')) return undefined;
  return task === 'detection' ? spellBoxes(names) : spellSet(names.filter((name) => name !== null));
}

/** A row's labels, or the class of each of its boxes that is not dropped. */
export function classesAt({ sets, ofRow }: LabelSets, row: number): number[] {
  return (sets[ofRow[row]] ?? []).filter((label) => label !== DROPPED_BOX);
}

/** A row's label as an edit spells it; null if it has none. */
export function spellLabel(values: LabelValues, row: number): string | null {
  if (values.task === 'regression')
    return Number.isNaN(values.numbers[row]) ? null : String(values.numbers[row]);
  const names = values.sets[values.ofRow[row]]?.map((label) => values.names[label] ?? null);
  if (!names) return null;
  return values.task === 'detection' ? spellBoxes(names) : spellSet(names as string[]);
}

/** A spelled label for people to read, such as "326", "joy, love" or "12 RBC, 1 WBC". */
export function describeLabel(task: Task, spelling: string): string {
  if (task !== 'multi-label' && task !== 'detection') return spelling;
  const names = (parseNames(spelling) ?? []).filter((name) => name !== null);
  if (task === 'multi-label') return names.join(', ') || 'no labels';
  const counts = new Map<string, number>();
  for (const name of names.sort()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Array.from(counts, ([name, count]) => `${count} ${name}`).join(', ') || 'no boxes';
}
