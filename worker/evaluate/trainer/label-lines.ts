/** How a trial's files write a label, for each task. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { classesAt, spellLabel } from '../../../protocol/dataset/tasks.ts';
import type { LabelSets, LabelValues } from '../../../protocol/dataset/tasks.ts';
import { labelValues } from '../../dataset/label-values.ts';
import type { Edited } from '../../features/edited.ts';
import type { Target } from '../../features/target.ts';
import { classNumberingOf } from './numbering.ts';

export interface LabelLines {
  classes: string[] | null;
  /** The table's columns. The first cell is also the line of a file of labels. */
  header: string[];
  cellsOf(target: Pick<Target, 'labels' | 'classNames' | 'values'>, row: number): string[];
}

/** A count for each name, which `numpy.loadtxt` reads as a matrix. All are -1 for no label. */
function countsOf(values: LabelSets, row: number): string {
  const counts = values.names.map((): number => (values.ofRow[row] === UNLABELLED ? -1 : 0));
  for (const label of classesAt(values, row)) counts[label]++;
  return counts.join(' ');
}

export function labelLinesOf(edited: Edited): LabelLines {
  const { task, labels } = edited.dataset;
  const all = labelValues(task, labels);
  if (all?.task === 'regression')
    return {
      classes: null,
      header: ['label'],
      cellsOf: ({ values }, row) => [spellLabel(values as LabelValues, row) ?? 'nan'],
    };
  if (all)
    return {
      classes: all.names,
      header: ['label', 'classes'],
      cellsOf: ({ values }, row) => [
        countsOf(values as LabelSets, row),
        spellLabel(values as LabelSets, row) ?? '',
      ],
    };
  const { classes, numberOf } = classNumberingOf(edited);
  return {
    classes,
    header: ['label', 'class'],
    cellsOf({ labels: own, classNames }, row) {
      const name = classNames[own[row]];
      return [String(numberOf(name)), name];
    },
  };
}
