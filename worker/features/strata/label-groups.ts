/** The rows of a target by their real labels, of which a row may have several, or else by stratum. */
import { classesAt } from '../../../protocol/dataset/tasks.ts';
import { countNames } from '../../dataset/label-values.ts';
import type { Target } from '../target.ts';
import type { Contrast } from './strata.ts';

/** With fewer rows that surely differ from a stratum, all the other strata stand in for them. */
const FEWEST_UNLIKE = 10;

/** A class is like its own rows alone. Every row must have a label. */
export function contrastOf({ labels, members, values, strata }: Target, stratum: number): Contrast {
  const found = values && strata?.contrast({ values, members }, stratum);
  if (found && labels.length - found.alike.length - found.near.length >= FEWEST_UNLIKE)
    return found;
  return { alike: members[stratum], near: new Int32Array() };
}

/** A row's labels, or the class of each of its boxes. A class or a number has none of those. */
export function labelsOfRow({ values }: Target, row: number): number[] {
  return values && values.task !== 'regression' ? classesAt(values, row) : [];
}

/** How often each of those comes among `rows`. */
export function setLabelCounts({ values }: Target, rows: Int32Array): Int32Array {
  return values && values.task !== 'regression' ? countNames(values, rows) : new Int32Array();
}

/** The same or, without sets, how many rows each class or range has. In step with `classNames`. */
export function labelCounts(target: Target, rows: Int32Array): Int32Array {
  const [{ labels, classNames }, ofSets] = [target, setLabelCounts(target, rows)];
  if (ofSets.length > 0) return ofSets;
  const counts = new Int32Array(classNames.length);
  for (let at = 0; at < rows.length; at++) if (labels[rows[at]] >= 0) counts[labels[rows[at]]]++;
  return counts;
}

/** Whether there is anything to learn: two labelled rows differ. They may still share a stratum. */
export function labelsVary({ members, values }: Target): boolean {
  const filled = members.filter(({ length }) => length > 0);
  if (filled.length !== 1 || !values) return filled.length > 1;
  const labelOf = (row: number): unknown =>
    values.task === 'regression' ? values.numbers[row] : String(values.sets[values.ofRow[row]]);
  const first = labelOf(filled[0][0]);
  return filled[0].some((row) => labelOf(row) !== first);
}
