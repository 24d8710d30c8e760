/** How the labels cut the training rows: by class, by range of a number, or by set. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { classesAt, DROPPED_BOX } from '../../../protocol/dataset/tasks.ts';
import type { LabelSets, LabelValues } from '../../../protocol/dataset/tasks.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Labels } from '../../dataset/labels.ts';
import { sliceNumbers, slicingOf } from '../slices/slicing.ts';
import { RANGES, type Facet } from './facet.ts';

const NO_LABEL = '(no label)';
const UNLABELLED_SET = '(unlabelled)';
const SET_WORDS = {
  'multi-label': {
    kind: 'label',
    name: 'Labels',
    size: 'Labels per row',
    units: ['label', 'labels'],
  },
  detection: {
    kind: 'box',
    name: 'Pictures with each class',
    size: 'Boxes per picture',
    units: ['box', 'boxes'],
  },
} as const;

function classFacet(rows: Int32Array, { ofRow, classNames }: Labels): Facet {
  const sliceOf = new Int32Array(rows.length);
  for (let at = 0; at < sliceOf.length; at++) {
    const label = ofRow[rows[at]];
    sliceOf[at] = label === UNLABELLED ? classNames.length : label;
  }
  return { ...slicingOf([...classNames, NO_LABEL], sliceOf), kind: 'class', name: 'Classes' };
}

/** A slice is a combination of names, and what is shown is each name with all the rows that have it. */
function setFacets(rows: Int32Array, values: LabelSets): Facet[] {
  const { kind, name, size, units } = SET_WORDS[values.task];
  const [places, ofSlice] = [new Map<string, number>(), [[values.names.length]]];
  const sliceOfSet = values.sets.map((set) => {
    const own = [...new Set(set)].filter((label) => label !== DROPPED_BOX).sort((a, b) => a - b);
    if (!places.has(own.join())) places.set(own.join(), ofSlice.push(own) - 1);
    return places.get(own.join()) as number;
  });
  const sliceOf = rows.map((row) => sliceOfSet[values.ofRow[row]] ?? 0);
  const combinations = slicingOf([UNLABELLED_SET, ...places.keys()], sliceOf);
  const sizeOf = (row: number): number =>
    values.ofRow[row] === UNLABELLED ? NaN : classesAt(values, row).length;
  const counts = sliceNumbers(rows, sizeOf, RANGES);
  const named = counts.names
    .slice(0, -1)
    .map((count) => `${count} ${units[Number(count !== '1')]}`);
  return [
    { ...combinations, names: [...values.names, UNLABELLED_SET], ofSlice, kind, name },
    { ...counts, names: [...named, UNLABELLED_SET], isRanges: true, kind: 'count', name: size },
  ];
}

export function labelFacets(
  { trainingRows: rows, label }: Dataset,
  labels: Labels | LabelValues,
): Facet[] {
  if (!('task' in labels)) return [classFacet(rows, labels)];
  if (labels.task !== 'regression') return setFacets(rows, labels);
  const ranges = sliceNumbers(rows, (row) => labels.numbers[row], RANGES);
  return [{ ...ranges, kind: 'value', name: label ?? 'label' }];
}
