import { UNLABELLED, type ClassCount } from '../../protocol/dataset.ts';
import { counted, listed } from '../../protocol/words.ts';
import type { Labels } from './labels.ts';

const TINY_CLASS = 3;

/** How many of `rows` each class has. */
export function countClasses({ classNames, ofRow }: Labels, rows: Int32Array): ClassCount[] {
  const classes = classNames.map((name) => ({ name, count: 0 }));
  for (const row of rows) if (ofRow[row] !== UNLABELLED) classes[ofRow[row]].count++;
  return classes;
}

export function classWarnings(classes: ClassCount[], rowCount: number): string[] {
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
  return warnings;
}
