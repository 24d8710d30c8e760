/** Finds a feature that only spells the label another way, which would give the answer away. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Task } from '../../../protocol/dataset/tasks.ts';
import type { Column } from '../../formats/table.ts';
import type { Labels } from '../labels.ts';

const FEWEST_ROWS = 20;
const CHECKED_ROWS = 2000;

/** Each class has one value in the column, and no two have the same. */
function namesEachClass({ ofRow, classNames }: Labels): (column: Column) => boolean {
  // With a row or two a class, any column matches the label by chance.
  const labelled = ofRow.reduce((count, label) => count + Number(label !== UNLABELLED), 0);
  if (classNames.length < 2 || labelled < Math.max(FEWEST_ROWS, 3 * classNames.length))
    return () => false;
  return (column) => {
    const valueOfClass = new Map<number, unknown>();
    for (let row = 0; row < ofRow.length; row++) {
      if (ofRow[row] === UNLABELLED) continue;
      if (!valueOfClass.has(ofRow[row])) valueOfClass.set(ofRow[row], column.values[row]);
      if (valueOfClass.get(ofRow[row]) !== column.values[row]) return false;
    }
    return new Set(valueOfClass.values()).size === classNames.length;
  };
}

/** The column only ever rises, or only ever falls, with the number: its logarithm, or another unit. */
function followsNumber({ ofRow, classNames }: Labels): (column: Column) => boolean {
  const labelled = ofRow.reduce((count, label) => count + Number(label !== UNLABELLED), 0);
  const [stride, sample] = [Math.ceil(labelled / CHECKED_ROWS), [] as [number, number][]];
  for (let row = 0, seen = 0; row < ofRow.length; row++) {
    if (ofRow[row] !== UNLABELLED && seen++ % stride === 0)
      sample.push([row, Number(classNames[ofRow[row]])]);
  }
  sample.sort((a, b) => a[1] - b[1]);
  return (column) => {
    if (column.kind !== 'number') return false;
    const known = sample.filter(([row]) => !Number.isNaN(column.values[row]));
    let [rises, falls, steps] = [0, 0, 0];
    for (let at = 1; at < known.length; at++) {
      const change = column.values[known[at][0]] - column.values[known[at - 1][0]];
      const isStep = known[at][1] !== known[at - 1][1];
      if (change > 0) rises++;
      if (change < 0) falls++;
      if (isStep) steps++;
      if ((rises > 0 && falls > 0) || (change !== 0 && !isStep)) return false;
    }
    // A rounded copy takes fewer steps than the number.
    return known.length >= FEWEST_ROWS && 2 * (rises + falls) > steps;
  };
}

export function copyTest(task: Task, labels: Labels): (column: Column) => boolean {
  if (task !== 'regression') return namesEachClass(labels);
  const tests = [namesEachClass(labels), followsNumber(labels)];
  return (column) => tests.some((test) => test(column));
}
