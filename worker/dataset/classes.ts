import { splits, UNLABELLED, type ClassCount, type SplitCounts } from '../../protocol/dataset.ts';
import { counted, listed } from '../../protocol/words.ts';
import { spellingKey } from './cells.ts';
import type { Dataset } from './dataset.ts';
import type { Labels } from './labels.ts';

const TINY_CLASS = 3;

/** How many of `rows`, or of all rows, each class has. */
export function countClasses(
  { classNames, ofRow }: Labels,
  rows: Iterable<number> = ofRow.keys(),
): ClassCount[] {
  const classes = classNames.map((name) => ({ name, count: 0 }));
  for (const row of rows) if (ofRow[row] !== UNLABELLED) classes[ofRow[row]].count++;
  return classes;
}

export function countSplits({ splitOfRow }: Dataset): SplitCounts {
  const counts = { train: 0, validation: 0, test: 0 };
  for (const split of splitOfRow) counts[splits[split]]++;
  return counts;
}

/** What the curator should know about the classes of the rows that methods choose among. */
export function classWarnings(labels: Labels, rows: Int32Array): string[] {
  const classes = countClasses(labels, rows);
  if (classes.length === 0) return [];
  const warnings: string[] = [];
  const unlabelled = rows.length - classes.reduce((sum, { count }) => sum + count, 0);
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
