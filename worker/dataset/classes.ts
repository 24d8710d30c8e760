import {
  splits,
  UNLABELLED,
  type ClassCount,
  type SplitCounts,
} from '../../protocol/dataset/dataset.ts';
import { counted, listed } from '../../protocol/words.ts';
import { spellingKey } from './cells.ts';
import type { Dataset } from './dataset.ts';
import { countNames, labelValues } from './label-values.ts';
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

/** The classes, the labels of a multi-label task or the classes of the boxes. A number has none. */
export function countLabels(
  { task, labels }: Pick<Dataset, 'task' | 'labels'>,
  rows?: Int32Array,
): ClassCount[] {
  const values = labelValues(task, labels);
  if (!values) return countClasses(labels, rows);
  if (values.task === 'regression') return [];
  const counts = countNames(values, rows);
  return values.names.map((name, at) => ({ name, count: counts[at] }));
}

export function countSplits({ splitOfRow }: Dataset): SplitCounts {
  const counts = new Int32Array(splits.length);
  for (let row = 0; row < splitOfRow.length; row++) counts[splitOfRow[row]]++;
  const [train, validation, test] = counts;
  return { train, validation, test };
}

/** What the curator should know about the classes of the rows that methods choose among. */
export function classWarnings(
  dataset: Pick<Dataset, 'task' | 'labels'>,
  rows: Int32Array,
  isListed: (label: number) => boolean = () => true,
): string[] {
  const { classNames, ofRow } = dataset.labels;
  if (classNames.length === 0) return [];
  const classes = countLabels(dataset, rows).filter((_, label) => isListed(label));
  const warnings: string[] = [];
  let unlabelled = 0;
  for (let at = 0; at < rows.length; at++) if (ofRow[rows[at]] === UNLABELLED) unlabelled++;
  if (unlabelled > 0) {
    warnings.push(
      `${counted(unlabelled, 'row has', 'rows have')} no label. Methods that need labels leave unlabelled rows out.`,
    );
  }
  const [one, several] =
    dataset.task === 'multi-label' ? ['label', 'labels'] : ['class', 'classes'];
  const tiny = classes.filter(({ count }) => count <= TINY_CLASS).map(({ name }) => name);
  if (tiny.length > 0) {
    warnings.push(
      `${counted(tiny.length, `${one} has`, `${several} have`)} ${TINY_CLASS} ${dataset.task === 'detection' ? 'boxes' : 'usable rows'} or fewer: ${listed(tiny)}.`,
    );
  }
  const spellings = new Map<string, string>();
  for (const { name } of classes) {
    const twin = spellings.get(spellingKey(name));
    if (twin !== undefined)
      return [
        ...warnings,
        `The ${several} ${twin} and ${name} differ only in spelling, and are kept apart.`,
      ];
    spellings.set(spellingKey(name), name);
  }
  return warnings;
}
