/** The label as a filter sees it: a class's name, a number, or the names in a set. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { describeLabel, DROPPED_BOX, type LabelSets } from '../../../protocol/dataset/tasks.ts';
import type { NumberColumn, TextColumn } from '../../formats/table.ts';
import type { Dataset } from '../dataset.ts';
import { labelValues } from '../label-values.ts';
import type { Labels } from '../labels.ts';
import { folded } from './text.ts';

type Cells = Pick<NumberColumn, 'kind' | 'values'> | Pick<TextColumn, 'kind' | 'values'>;
type Labelled = Pick<Dataset, 'task' | 'labels'>;

const known = new WeakMap<Labels, Cells>();

/** What each set answers to: its distinct names, or for an empty one "no labels" or "no boxes". */
export function namesOfSets({ task, names, sets }: LabelSets): string[][] {
  return sets.map((set) => {
    const own = [...new Set(set)].filter((label) => label !== DROPPED_BOX);
    return own.length > 0 ? own.map((label) => names[label]) : [describeLabel(task, '[]')];
  });
}

/** In step with `labels.classNames`. Undefined where a label is no set. */
export function namesOfLabels({ task, labels }: Labelled): string[][] | undefined {
  const values = task === 'regression' ? undefined : labelValues(task, labels);
  return values && namesOfSets(values as LabelSets);
}

function cellsOf({ task, labels }: Labelled): Cells {
  const values = labelValues(task, labels);
  if (values?.task === 'regression') return { kind: 'number', values: values.numbers };
  const texts = values ? namesOfSets(values).map((names) => names.join(', ')) : labels.classNames;
  const textOf = (label: number): string | null => (label === UNLABELLED ? null : texts[label]);
  return { kind: 'text', values: Array.from(labels.ofRow, textOf) };
}

export function labelCells(dataset: Labelled): Cells {
  const cells = known.get(dataset.labels) ?? cellsOf(dataset);
  known.set(dataset.labels, cells);
  return cells;
}

/** Which rows' labels a folded search term finds. It finds a number only as a whole. */
export function labelSearch(dataset: Labelled): (term: string) => (row: number) => boolean {
  const { classNames, ofRow } = dataset.labels;
  if (dataset.task === 'regression') {
    const { values } = labelCells(dataset);
    return (term) => (row) => values[row] === Number(term);
  }
  const texts = namesOfLabels(dataset)?.map((names) => names.join(', ')) ?? classNames;
  const searched = texts.map(folded);
  return (term) => {
    const isFound = searched.map((text) => text.includes(term));
    return (row) => isFound[ofRow[row]];
  };
}
