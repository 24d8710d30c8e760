/** What kind of label the label columns hold, and what else they could be read as. */
import type { OpenOptions } from '../../../protocol/dataset/dataset.ts';
import type { LabelledTask, Task } from '../../../protocol/dataset/tasks.ts';
import type { TextColumn } from '../../formats/table.ts';
import { isOneHot, manyFractionsIn } from '../labels.ts';
import { MEASURE_NAME, plainName } from '../roles/column-names.ts';
import { profileOf } from '../roles/profile.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { isMeasurement } from './measurements.ts';
import { asNumbers } from './numbers.ts';
import { setFormOf } from './set-form.ts';

function holdsBoxes([column]: SourceColumn[], { boxes }: Sources): boolean {
  return boxes !== undefined && column.role === 'label';
}

export function holdsSets(column: SourceColumn): boolean {
  // A number is a list only where its reader has kept such a cell as it was written.
  if (column.kind === 'number' && !column.written?.size && !column.strays?.size) return false;
  return Boolean(setFormOf(column)?.isEvident);
}

/** Numbers that a file keeps as text are mostly codes, such as 007, 401.9 or the names of folders. */
function spellsAmounts(column: SourceColumn & TextColumn): boolean {
  const { first, distinct, filled } = profileOf(column);
  const isNamed = MEASURE_NAME.test(plainName(column)) || /^(target|y)$/.test(plainName(column));
  const hasDecimals = column.values.some((cell) => /\d[.,]\d/.test(cell ?? ''));
  return isNamed || /[$€£¥₹%]/.test(String(first)) || (hasDecimals && 2 * distinct > filled);
}

export function holdsMeasurements(column: SourceColumn): boolean {
  const numbers = asNumbers(column);
  if (!numbers || holdsSets(column)) return false;
  return (column.kind !== 'text' || spellsAmounts(column)) && isMeasurement(numbers);
}

function guessTask(columns: SourceColumn[], sources: Sources): LabelledTask {
  const [column] = columns;
  if (holdsBoxes(columns, sources)) return 'detection';
  if (columns.length > 1) return 'multi-label';
  const isClassLabel = sources.stack?.[0]?.classOrders?.has(column.name);
  if (isClassLabel)
    return column.kind === 'text' && column.spells ? 'multi-label' : 'classification';
  if (holdsSets(column)) return 'multi-label';
  return holdsMeasurements(column) ? 'regression' : 'classification';
}

/** The task that was asked for, or else a guess. `chosen` are the columns whose role was given. */
export function taskOf(
  columns: SourceColumn[],
  sources: Sources,
  { task }: OpenOptions,
  chosen: Set<SourceColumn>,
): Task {
  const [column] = columns;
  const ignoresBoxes = task === 'detection' && sources.boxes;
  if (!column) return !task || task === 'classification' || ignoresBoxes ? 'none' : task;
  const guess = task ?? guessTask(columns, sources);
  // Half stars are classes only where the curator has named them as the label.
  const isFound = !task && !chosen.has(column) && !column.fromLabelsFile && !column.role;
  const hasFractions = column.kind === 'number' && !profileOf(column).discrete;
  return guess === 'classification' && isFound && hasFractions ? 'regression' : guess;
}

/** Rows without a label column can be labelled for any task but detection. */
export function allowedTasks(columns: SourceColumn[], sources: Sources): LabelledTask[] {
  return tasksOfColumns(columns, sources).concat(sources.hasUnreadBoxes ? ['detection'] : []);
}

function tasksOfColumns(columns: SourceColumn[], sources: Sources): LabelledTask[] {
  const [column] = columns;
  if (!column) return ['classification', 'multi-label', 'regression'];
  const guess = guessTask(columns, sources);
  if (guess === 'detection' || columns.length > 1) return [guess];
  const numbers =
    guess === 'multi-label' && column.kind !== 'number' ? undefined : asNumbers(column);
  const allows: [LabelledTask, unknown][] = [
    [
      'classification',
      column.kind === 'vector' ? isOneHot(column, Infinity) : !manyFractionsIn(column),
    ],
    ['multi-label', guess !== 'regression' && setFormOf(column)],
    ['regression', numbers],
  ];
  return allows.flatMap(([task, isAllowed]) => (isAllowed || task === guess ? task : []));
}
