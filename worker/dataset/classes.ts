import {
  splits,
  UNLABELLED,
  type ClassCount,
  type SplitCounts,
} from '../../protocol/dataset/dataset.ts';
import { counted, listed } from '../../protocol/words.ts';
import { spellingKey } from './cells.ts';
import type { Dataset } from './dataset.ts';
import type { Labels } from './labels.ts';

const TINY_CLASS = 3;

/** How many of `rows`, or of all rows, each class has. */
export function countClasses({ classNames, ofRow }: Labels, rows?: Int32Array): ClassCount[] {
  const counts = new Int32Array(classNames.length);
  for (let at = 0; at < (rows ?? ofRow).length; at++) {
    const label = ofRow[rows ? rows[at] : at];
    if (label !== UNLABELLED) counts[label]++;
  }
  return classNames.map((name, at) => ({ name, count: counts[at] }));
}

export function countSplits({ splitOfRow }: Dataset): SplitCounts {
  const counts = new Int32Array(splits.length);
  for (let row = 0; row < splitOfRow.length; row++) counts[splitOfRow[row]]++;
  const [train, validation, test] = counts;
  return { train, validation, test };
}

/** What the curator should know about the classes of the rows that methods choose among. */
export function classWarnings(labels: Labels, rows: Int32Array): string[] {
  return warningsOfCounts(countClasses(labels, rows), rows.length);
}

/** The same, where `rowCount` rows have already been counted. */
export function warningsOfCounts(classes: ClassCount[], rowCount: number): string[] {
  if (classes.length === 0) return [];
  const warnings: string[] = [];
  const unlabelled = rowCount - classes.reduce((sum, { count }) => sum + count, 0);
  if (unlabelled > 0) {
    warnings.push(
      `${counted(unlabelled, 'row has', 'rows have')} no label. Methods that need labels leave unlabelled rows out.`,
    );
  }
  const tiny = classes.filter(({ count }) => count <= TINY_CLASS).map(({ name }) => name);
  if (tiny.length > 0) {
    warnings.push(
      `${counted(tiny.length, 'class has', 'classes have')} ${TINY_CLASS} usable rows or fewer: ${listed(tiny)}.`,
    );
  }
  const spellings = new Map<string, string>();
  for (const { name } of classes) {
    const twin = spellings.get(spellingKey(name));
    if (twin !== undefined)
      return [
        ...warnings,
        `The classes ${twin} and ${name} differ only in spelling, and are kept apart.`,
      ];
    spellings.set(spellingKey(name), name);
  }
  return warnings;
}
