import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { classesOfRow, EMPTY_SET, type RowLabels } from '../labels/row-labels.ts';
import type { Mask } from '../state/view/masks.ts';

export interface Tally {
  /** A position in the classes, `UNLABELLED` or `EMPTY_SET`. */
  label: number;
  all: number;
  kept: number;
}

/** How many rows have each class, or how many boxes. It counts the rows that pass every mask. */
export function tallyClasses(of: RowLabels, kept: Mask, masks: [Mask, Mask]): Tally[] {
  const [{ classes, labels, values }, [first, second]] = [of, masks];
  // Rows with the same label are counted together, and one of them stands for all.
  const [kinds, count] =
    values && values.task !== 'regression'
      ? [values.ofRow, values.sets.length]
      : [labels, classes.length];
  const [rows, keptRows, example] = [0, 1, 2].map(() => new Int32Array(count + 1));
  for (let row = 0; row < kinds.length; row++) {
    if (first?.[row] === 0 || second?.[row] === 0) continue;
    const kind = kinds[row] - UNLABELLED;
    rows[kind]++;
    keptRows[kind] += kept?.[row] ?? 0;
    example[kind] = row;
  }
  const tally = Array.from({ length: classes.length - EMPTY_SET }, (_, at) => ({
    label: at + EMPTY_SET,
    all: 0,
    kept: 0,
  }));
  rows.forEach((size, kind) => {
    for (const label of size > 0 ? classesOfRow(of, example[kind]) : []) {
      tally[label - EMPTY_SET].all += size;
      tally[label - EMPTY_SET].kept += keptRows[kind];
    }
  });
  return tally.filter(({ label, all }) => (label < 0 ? all > 0 : !classes[label].merged));
}
