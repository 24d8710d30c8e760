/** Reads a label column as the task's kind of label. */
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { canonicalLabel, parseNames, type Task } from '../../protocol/dataset/tasks.ts';
import { sharedIntegers } from '../compute/matrix.ts';
import { cellText } from './cells.ts';
import { readLabels, type Labels } from './labels.ts';
import type { SourceColumn } from './sources/piece.ts';
import type { Sources } from './sources/sources.ts';

export function readTaskLabels(task: Task, column: SourceColumn, sources: Sources): Labels {
  const { rowCount, boxes } = sources;
  if (task === 'classification' || task === 'none') return readLabels(column, rowCount);
  const positions = new Map<string, number>();
  const ofRow = sharedIntegers(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const label = canonicalLabel(task, cellText(column, row));
    if (label !== undefined && !positions.has(label)) positions.set(label, positions.size);
    ofRow[row] = label === undefined ? UNLABELLED : (positions.get(label) as number);
  }
  const classNames = [...positions.keys()];
  if (task === 'regression') return { classNames, ofRow };
  const names = classNames.flatMap((label) => parseNames(label) as string[]);
  return { classNames, ofRow, vocabulary: boxes?.classNames ?? [...new Set(names)].sort() };
}
