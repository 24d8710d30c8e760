import type { DatasetSummary } from '../../protocol/dataset/dataset.ts';
import { counted, describeSplits } from '../../protocol/words.ts';

function describeTask({ task, classes, label }: DatasetSummary): string {
  const { length } = classes.filter(({ merged }) => !merged);
  if (task === 'regression') return label === null ? 'regression' : `regression of ${label}`;
  if (task === 'multi-label')
    return `multi-label, ${length > 0 ? counted(length, 'label') : 'no labels yet'}`;
  const ofClasses = counted(length, 'class', 'classes');
  if (task !== 'detection') return classes.length > 0 ? ofClasses : 'no labels';
  const boxes = classes.reduce((sum, { count }) => sum + count, 0);
  return `${counted(boxes, 'box', 'boxes')} of ${ofClasses}`;
}

/** The line under a dataset's name: its size and its task. */
export function describeDataset(summary: DatasetSummary): string {
  const { rowCount, splits, task, objectsOf } = summary;
  const size = objectsOf
    ? `${counted(rowCount, 'box', 'boxes')} in ${counted(objectsOf.pictures, 'picture')}`
    : counted(rowCount, task === 'detection' ? 'picture' : 'row') + describeSplits(splits);
  return `${size} · ${describeTask(summary)}`;
}
