import { createHash } from 'node:crypto';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { toShared } from '../compute/matrix.ts';
import { groupRows, positions } from '../compute/order.ts';

/** What a model is to predict for each row: a class. Unlabelled data has no class names. */
export interface Target {
  /** `UNLABELLED` occurs only in the pool of a method that needs no labels. */
  labels: Int32Array;
  classNames: string[];
  /** Each class's rows. A class may have none. */
  members: Int32Array[];
  /** A hash of the labels, for the cache keys of the signals that use them. */
  key: string;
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

/** The groups that a budget is shared among: each class's rows, and last the unlabelled ones. */
export function strataOf(
  { labels, classNames }: Target,
  rows = positions(labels.length),
): Int32Array[] {
  const strata = labels.map((label) => (label < 0 ? classNames.length : label));
  return groupRows(rows, strata, classNames.length + 1);
}
