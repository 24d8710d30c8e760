import { labelOrigins } from '../../../protocol/dataset/edits.ts';
import type { Labels } from '../../dataset/labels.ts';
import type { Overlay } from '../../dataset/overlay.ts';
import type { Column } from '../../formats/table.ts';

/** Each row's class: numbers where every class is named by one, and otherwise text. */
export function classColumn(name: string, { classNames, ofRow }: Labels): Column {
  const numbers = classNames.map(Number);
  const isExact = (number: number, at: number): boolean =>
    Number.isFinite(number) && String(number) === classNames[at];
  return classNames.length > 0 && numbers.every(isExact)
    ? { kind: 'number', name, values: Float64Array.from(ofRow, (label) => numbers[label] ?? NaN) }
    : { kind: 'text', name, values: Array.from(ofRow, (label) => classNames[label] ?? null) };
}

export function originColumn(name: string, { origins }: Overlay): Column {
  return { kind: 'text', name, values: Array.from(origins, (origin) => labelOrigins[origin]) };
}
