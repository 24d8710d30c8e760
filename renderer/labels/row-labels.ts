/** What a row's label is, whatever the task. Nothing else should read `labels` to find that out. */
import { UNLABELLED, type DatasetSummary } from '../../protocol/dataset/dataset.ts';
import { classesAt, describeLabel, DROPPED_BOX } from '../../protocol/dataset/tasks.ts';
import { parseNames, spellLabel } from '../../protocol/dataset/tasks.ts';
import type { LabelNumbers, LabelSets, LabelValues } from '../../protocol/dataset/tasks.ts';

/** A label for every row. A summary is one; so are the source's labels, or a model's. */
export type RowLabels = Pick<DatasetSummary, 'classes' | 'labels' | 'values'>;

/** Stands among the classes, in a filter or a count, for the rows whose set is empty. */
export const EMPTY_SET = -2;

/** False for a dataset that has no label column and has been given no label. */
export function isLabelled({ classes, values }: RowLabels): boolean {
  return classes.length > 0 || values !== undefined;
}

/** Whether there could be anything to learn: two classes, ranges or sets. */
export function hasVariedLabels({ classes, values }: RowLabels): boolean {
  return (values && values.task !== 'regression' ? values.sets : classes).length > 1;
}

/** The labels before any edit. */
export function sourceLabelsOf(summary: DatasetSummary): RowLabels {
  return { classes: summary.classes, labels: summary.sourceLabels, values: summary.sourceValues };
}

/** An empty set is a label. */
export function hasLabel({ labels, values }: RowLabels, row: number): boolean {
  if (!values) return labels[row] !== UNLABELLED;
  if (values.task === 'regression') return !Number.isNaN(values.numbers[row]);
  return values.ofRow[row] !== UNLABELLED;
}

/** As an edit spells it; null for a row with no label. */
export function spellingAt({ classes, labels, values }: RowLabels, row: number): string | null {
  return values ? spellLabel(values, row) : (classes[labels[row]]?.name ?? null);
}

/** For a sentence. */
export function describeAt(of: RowLabels, row: number): string {
  const spelling = spellingAt(of, row);
  if (spelling === null) return 'no label';
  return describeLabel(of.values?.task ?? 'classification', spelling);
}

export function isSameLabel(a: RowLabels, b: RowLabels, row: number, rowOfB = row): boolean {
  const [own, other] = [a.values, b.values];
  if (!own || !other) return a.labels[row] === b.labels[rowOfB];
  if (own.task === 'regression') {
    const [first, second] = [own.numbers[row], (other as LabelNumbers).numbers[rowOfB]];
    return first === second || Object.is(first, second);
  }
  const { sets, ofRow } = other as LabelSets;
  const [first, second] = [own.sets[own.ofRow[row]], sets[ofRow[rowOfB]]];
  if (!first || !second) return first === second;
  return first.length === second.length && first.every((label, at) => label === second[at]);
}

/**
 * The classes that a row counts under: its class or its range, each of its labels, or the class
 * of each of its boxes. Otherwise `EMPTY_SET` or `UNLABELLED`.
 */
export function classesOfRow({ labels, values }: RowLabels, row: number): number[] {
  if (!values || values.task === 'regression' || values.ofRow[row] === UNLABELLED)
    return [labels[row]];
  const held = classesAt(values, row);
  return held.length > 0 ? held : [EMPTY_SET];
}

/** 1 for each row that counts under any of the `chosen` classes. */
export function rowsHaving(of: RowLabels, chosen: ReadonlySet<number>): Uint8Array {
  const { labels, values } = of;
  const mask = new Uint8Array(labels.length);
  if (!values || values.task === 'regression')
    return mask.map((_, row) => Number(chosen.has(labels[row])));
  const bySet = new Map<number, boolean>();
  return mask.map((_, row) => {
    const set = values.ofRow[row];
    if (!bySet.has(set))
      bySet.set(
        set,
        classesOfRow(of, row).some((label) => chosen.has(label)),
      );
    return Number(bySet.get(set));
  });
}

/** Other labels for some rows: each one's class or stratum, and its spelling where it has one. */
export interface Relabelling {
  rows: ArrayLike<number>;
  classes: ArrayLike<number>;
  spellings?: (string | null)[];
}

function withSpellings(values: LabelValues, { rows, spellings = [] }: Relabelling): LabelValues {
  if (values.task === 'regression') {
    const numbers = values.numbers.slice();
    spellings.forEach((spelling, at) => (numbers[rows[at]] = Number(spelling ?? NaN)));
    return { ...values, numbers };
  }
  const positions = new Map(values.names.map((name, at) => [name, at]));
  const positionOf = (name: string | null): number =>
    name === null ? DROPPED_BOX : (positions.get(name) ?? DROPPED_BOX);
  const [sets, ofRow] = [[...values.sets], values.ofRow.slice()];
  spellings.forEach((spelling, at) => {
    const set = spelling === null ? undefined : parseNames(spelling)?.map(positionOf);
    if (values.task === 'multi-label') set?.sort((a, b) => a - b);
    ofRow[rows[at]] = set ? sets.push(set) - 1 : UNLABELLED;
  });
  return { ...values, sets, ofRow };
}

export function relabelled(given: RowLabels, change: Relabelling): RowLabels {
  const { classes, values } = given;
  const labels = given.labels.slice();
  // The stratum of the empty sets is no class.
  for (let at = 0; at < change.rows.length; at++)
    labels[change.rows[at]] = change.classes[at] < classes.length ? change.classes[at] : UNLABELLED;
  return { classes, labels, values: values && withSpellings(values, change) };
}
