/** What the confirmation and `inspect` say of a dataset's labels. */
import { counted, formatCount } from '../words.ts';
import type { Preview } from './dataset.ts';
import type { LabelValues } from './tasks.ts';

/** The least and the greatest label of a regression; undefined if it is none, or no row has one. */
export function rangeOf(values: LabelValues | undefined): Preview['range'] {
  if (values?.task !== 'regression') return undefined;
  let [least, most] = [Infinity, -Infinity];
  for (const value of values.numbers) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return least <= most ? [least, most] : undefined;
}

function shown(value: number): string {
  if (Number.isSafeInteger(value)) return formatCount(value);
  return Math.abs(value) < 1e-4 || Math.abs(value) >= 1e15
    ? value.toExponential(2)
    : value.toLocaleString('en-US', { maximumSignificantDigits: 7 });
}

/** Such as "3 classes" or "numbers from 326 to 18,823". Undefined while there are no labels. */
export function describeTarget({
  task,
  classes,
  range,
}: Pick<Preview, 'task' | 'classes' | 'range'>): string | undefined {
  if (task === 'regression') {
    if (!range) return undefined;
    const [least, most] = range.map(shown);
    return least === most ? `the number ${least} alone` : `numbers from ${least} to ${most}`;
  }
  if (classes.length === 0) return task === 'detection' ? 'no boxes' : undefined;
  if (task === 'multi-label') return counted(classes.length, 'label');
  const kinds = counted(classes.length, 'class', 'classes');
  const total = classes.reduce((sum, { count }) => sum + count, 0);
  return task === 'detection' ? `${counted(total, 'box', 'boxes')} of ${kinds}` : kinds;
}

/** What the commands say of a likely label that was not taken. The dialog has a button instead. */
export function pointerTo(column: string): string {
  return `No column was taken as the label. To predict ${column}, choose it under Columns in the window, or with --label.`;
}

/** The same for cells that can be read in two ways. The dialog has a checkbox. */
export function emptyCellsNote(rows: number): string {
  return `${counted(rows, 'row has', 'rows have')} nothing where the labels stand, which is read as not yet labelled. If it means that no label applies, say so under Columns in the window, or with --empty-labels none.`;
}
