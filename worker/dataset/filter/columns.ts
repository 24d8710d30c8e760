import type { FilterableColumn } from '../../../protocol/dataset/filters.ts';
import type { Column, NumberColumn, TextColumn } from '../../formats/table.ts';
import { columnsWith, type Dataset } from '../dataset.ts';
import { labelCells, namesOfLabels } from './label-cells.ts';

const MOST_VALUES = 100;
/** A vector spread over more columns than this has none that means anything alone. */
const MOST_VECTOR_COLUMNS = 16;
const LABEL_NAME = 'label';

const offers = new WeakMap<object, FilterableColumn>();

/** The labels as they now are, under the label column's name or one that is free. */
function labelColumn(dataset: Dataset): Column {
  const { form, sources } = dataset;
  const label = form?.kind === 'columns' ? null : dataset.label;
  let name = label ?? LABEL_NAME;
  while (label === null && sources.columns.some((column) => column.name === name)) name += '*';
  return { ...labelCells(dataset), name };
}

/** The columns that a filter may name, with the label first. */
export function columnsToFilter(dataset: Dataset): Column[] {
  const spread = columnsWith(dataset, 'vector').filter(({ kind }) => kind === 'number');
  const hidden = new Set([
    ...columnsWith(dataset, 'label'),
    ...(spread.length > MOST_VECTOR_COLUMNS ? spread : []),
  ]);
  const others = dataset.sources.columns.filter(
    (column) => column.kind !== 'vector' && !hidden.has(column),
  );
  return dataset.labels.classNames.length > 0 ? [labelColumn(dataset), ...others] : others;
}

/** One of those, in any case if none is spelled just so. `label` always works. */
export function columnNamed(
  dataset: Dataset,
  wanted: string,
): { column: Column; isLabel: boolean } | undefined {
  const columns = columnsToFilter(dataset);
  const label = dataset.labels.classNames.length > 0 ? columns[0] : undefined;
  const column =
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    (wanted.toLowerCase() === LABEL_NAME || wanted === dataset.label ? label : undefined);
  return column && { column, isLabel: column === label };
}

function rangeOf({ name, values }: NumberColumn): FilterableColumn {
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue;
    low = Math.min(low, values[row]);
    high = Math.max(high, values[row]);
  }
  return low <= high ? { name, kind: 'number', low, high } : { name, kind: 'text' };
}

function categoriesOf(name: string, cells: TextColumn['values']): FilterableColumn {
  const counts = new Map<string, number>();
  for (const cell of cells) {
    counts.set(cell ?? '', (counts.get(cell ?? '') ?? 0) + 1);
    if (counts.size > MOST_VALUES) return { name, kind: 'text' };
  }
  const values = Array.from(counts, ([value, count]) => ({ value, count }));
  return { name, kind: 'category', values: values.sort((a, b) => b.count - a.count) };
}

/** Each name of each row, where the column is the label and that is a set. */
function namesInSets(dataset: Dataset, column: Column): TextColumn['values'] | undefined {
  const names = column.values === labelCells(dataset).values && namesOfLabels(dataset);
  return names ? Array.from(dataset.labels.ofRow, (set) => names[set] ?? null).flat() : undefined;
}

/** How each column can be filtered. One with too many values to list is searched as text. */
export function filterableColumns(dataset: Dataset): FilterableColumn[] {
  const prose = new Set<Column>(columnsWith(dataset, 'text'));
  return columnsToFilter(dataset).map((column) => {
    if (prose.has(column) || (column.kind !== 'number' && column.kind !== 'text'))
      return { name: column.name, kind: 'text' };
    const offer =
      offers.get(column.values) ??
      (column.kind === 'number'
        ? rangeOf(column)
        : categoriesOf(column.name, namesInSets(dataset, column) ?? column.values));
    offers.set(column.values, offer);
    return { ...offer, name: column.name };
  });
}
