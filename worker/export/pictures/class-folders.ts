import type { ImageColumn } from '../../formats/table.ts';
import type { Corrections } from '../subset/exportable.ts';
import { safeName } from '../writers/entries.ts';

/**
 * Each picture's path in an export. Where folders say the classes, a relabelled picture moves to
 * the folder of its new class, since ImageFolder would otherwise read the old one.
 */
export function classFolders(
  { values: paths }: ImageColumn,
  corrections: Corrections | undefined,
): (row: number) => string | null {
  const asGiven = (row: number): string | null => paths[row];
  if (!corrections?.before.classNames.length) return asGiven;
  const { before, after } = corrections;
  const partsOf = (row: number): string[] => (paths[row] ?? '').split(/[/\\]/);
  const depthOf = (row: number): number =>
    partsOf(row)
      .slice(0, -1)
      .findLastIndex((part) => part.trim().normalize() === before.classNames[before.ofRow[row]]);

  const folders = new Map<number, string>();
  for (const [row, label] of before.ofRow.entries()) {
    if (paths[row] === null || before.classNames[label] === undefined) continue;
    if (depthOf(row) < 0) return asGiven;
    folders.set(label, partsOf(row)[depthOf(row)]);
  }
  return (row) => {
    const label = after.ofRow[row];
    if (paths[row] === null || label === before.ofRow[row]) return paths[row];
    const folder = folders.get(label) ?? safeName(after.classNames[label]);
    const [parts, depth] = [partsOf(row), depthOf(row)];
    return (depth < 0 ? parts.toSpliced(-1, 0, folder) : parts.with(depth, folder)).join('/');
  };
}
