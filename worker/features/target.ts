import { createHash } from 'node:crypto';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { spellLabel, type LabelledTask, type LabelValues } from '../../protocol/dataset/tasks.ts';
import { toShared } from '../compute/matrix.ts';
import { groupRows, positions } from '../compute/order.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { countNames, labelValues, labelValuesAt } from '../dataset/label-values.ts';
import { boxCountStrata } from './strata/box-counts.ts';
import { rangeStrata } from './strata/ranges.ts';
import { rarestStrata } from './strata/rarest.ts';
import type { Strata } from './strata/strata.ts';

/**
 * What a model is to predict for each row. Where that is a number, a set of labels or boxes, it lies
 * in `values`, and the classes here are its strata. Unlabelled data has no class names.
 */
export interface Target {
  /** `UNLABELLED` occurs only in the pool of a method that needs no labels. */
  labels: Int32Array;
  classNames: string[];
  /** Each class's rows. A class may have none. */
  members: Int32Array[];
  /** A hash of the labels, for the cache keys of the signals that use them. */
  key: string;
  values?: LabelValues;
  /** There with `values`: what made the strata, and can place other labels in them. */
  strata?: Strata;
}

export function taskOf({ values }: Target): LabelledTask {
  return values?.task ?? 'classification';
}

export function classTarget(values: ArrayLike<number>, classNames: string[]): Target {
  const [labels, sizes] = [toShared(values), new Int32Array(classNames.length)];
  for (let row = 0; row < labels.length; row++)
    if (labels[row] !== UNLABELLED) sizes[labels[row]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  sizes.fill(0);
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    if (label !== UNLABELLED) members[label][sizes[label]++] = row;
  }
  const key = createHash('sha256').update(`${classNames.length} `).update(labels).digest('hex');
  return { labels, classNames, members, key };
}

export function strataFor(values: LabelValues): Strata {
  if (values.task === 'regression') return rangeStrata(values);
  const counts = values.task === 'detection' ? [...countNames(values)] : [];
  const used = counts.flatMap((count, label) => (count > 0 ? label : []));
  return used.length === 1 ? boxCountStrata(values, used[0]) : rarestStrata(values);
}

export function valueTarget(values: LabelValues, strata = strataFor(values)): Target {
  const target = classTarget(strata.of(values), strata.names);
  const hash = createHash('sha256').update(`${values.task} ${target.key}`);
  if (values.task === 'regression') hash.update(values.numbers);
  else {
    const spelled = new Map<number, string>();
    const spell = (set: number): string =>
      spelled.get(set) ?? (spelled.set(set, `[${values.sets[set]}]`).get(set) as string);
    hash.update(Array.from(values.ofRow, spell).join(''));
  }
  return { ...target, key: hash.digest('hex'), values, strata };
}

/** Its row i is the given target's row `rows[i]`, or has no label where that is -1. */
export function targetAt(
  { labels, classNames, values, strata }: Pick<Target, 'labels' | 'classNames'> & Partial<Target>,
  rows: Int32Array,
): Target {
  if (values) return valueTarget(labelValuesAt(values, rows), strata);
  const taken = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) taken[at] = rows[at] < 0 ? UNLABELLED : labels[rows[at]];
  return classTarget(taken, classNames);
}

/** Whether two targets of the same rows, and the same classes or names, agree on a row. */
export function hasSameLabel(first: Target, second: Target, row: number): boolean {
  return first.values && second.values
    ? spellLabel(first.values, row) === spellLabel(second.values, row)
    : first.labels[row] === second.labels[row];
}

/** The labels of every source row. Strata are drawn from the training rows alone. */
export function datasetTarget({
  task,
  labels,
  trainingRows,
}: Dataset): Pick<Target, 'labels' | 'classNames' | 'values' | 'strata'> {
  const values = labelValues(task, labels);
  if (!values) return { labels: labels.ofRow, classNames: labels.classNames };
  const strata = strataFor(labelValuesAt(values, trainingRows));
  return { labels: strata.of(values), classNames: strata.names, values, strata };
}

/** The groups that a budget is shared among: each class's rows, and last the unlabelled ones. */
export function strataOf(
  { labels, classNames }: Target,
  rows = positions(labels.length),
): Int32Array[] {
  const strata = labels.map((label) => (label < 0 ? classNames.length : label));
  return groupRows(rows, strata, classNames.length + 1);
}
