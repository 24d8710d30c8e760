import { labelOrigins } from '../../../protocol/dataset/edits.ts';
import type { Task } from '../../../protocol/dataset/tasks.ts';
import { labelValues } from '../../dataset/label-values.ts';
import type { Labels } from '../../dataset/labels.ts';
import type { Overlay } from '../../dataset/overlay.ts';
import type { Column } from '../../formats/table.ts';

/** Each row's class: numbers where every class is named by one, and otherwise text. */
function classColumn(name: string, { classNames, ofRow }: Labels): Column {
  const numbers = classNames.map(Number);
  const isExact = (number: number, at: number): boolean =>
    Number.isFinite(number) && String(number) === classNames[at];
  return classNames.length > 0 && numbers.every(isExact)
    ? { kind: 'number', name, values: Float64Array.from(ofRow, (label) => numbers[label] ?? NaN) }
    : { kind: 'text', name, values: Array.from(ofRow, (label) => classNames[label] ?? null) };
}

/** Each row's label: a class, a number, or a list of names. */
export function labelColumn(name: string, task: Task, labels: Labels): Column {
  const values = labelValues(task, labels);
  if (!values) return classColumn(name, labels);
  if (values.task === 'regression') return { kind: 'number', name, values: values.numbers };
  const lists = Array.from(labels.ofRow, (label) => labels.classNames[label] ?? null);
  return { kind: 'text', name, values: lists, spells: 'json' };
}

export function originColumn(name: string, { origins }: Overlay): Column {
  return { kind: 'text', name, values: Array.from(origins, (origin) => labelOrigins[origin]) };
}
