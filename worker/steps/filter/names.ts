/** Finds what a name in a filter stands for. */
import { sqlName, sqlText } from '../../../protocol/steps/expression.ts';
import type { FilterName } from '../../../protocol/steps/steps.ts';
import { cellText } from '../../dataset/cells.ts';
import { columnNamed, columnsToFilter } from '../../dataset/filter/columns.ts';
import type { Column } from '../../formats/table.ts';
import type { Workspace } from '../../methods/workspace.ts';
import type { StepContext } from '../step.ts';
import { labelReaders, type SetReader } from './label.ts';
import { measures } from './measures.ts';
import type { Reader } from './values.ts';

export interface Named extends FilterName {
  read: Reader;
  /** Undefined for a measure. */
  column?: Column;
  /** For the label, where that is a set. */
  set?: SetReader;
}

/** The source's columns with the label first, and then the measures whose names those leave free. */
export function filterNames({ edited: { dataset } }: Workspace): FilterName[] {
  const columns = columnsToFilter(dataset).map(({ name, kind }): FilterName => {
    return { name, kind: kind === 'number' ? 'number' : 'text' };
  });
  const example = dataset.labels.classNames.length > 0 && dataset.labels.vocabulary?.at(0);
  if (example) {
    const name = sqlName(columns[0].name);
    columns[0].help = `${name} = ${sqlText(example)} holds for a row that has it, and count(${name}) says how many it has.`;
  }
  const offered = measures.filter(
    ({ name, isOffered }) => isOffered(dataset) && !columns.some((each) => each.name === name),
  );
  return [...columns, ...offered.map(({ name, kind, help }) => ({ name, kind, help }))];
}

function cellReader(column: Column): Reader {
  if (column.kind !== 'number') return (row) => cellText(column, row) || null;
  const { values, strays } = column;
  return (row) => {
    if (Number.isNaN(values[row])) return strays?.get(row) ?? null;
    // A float32 that is shown as 0.1 has to equal 0.1.
    return values instanceof Float32Array ? Number(cellText(column, row)) : values[row];
  };
}

export async function measureNamed(
  context: StepContext,
  wanted: string,
): Promise<Named | undefined> {
  const measure = measures.find(({ name }) => name === wanted.toLowerCase());
  if (!measure?.isOffered(context.dataset)) return undefined;
  return { name: measure.name, kind: measure.kind, read: await measure.reader(context) };
}

/** Where each label has a column of its own, that is 1 or 0 by the row's labels as they now are. */
function flagNamed({ dataset: { form }, pool }: StepContext, wanted: string): Named | undefined {
  const names = form?.kind === 'columns' ? (form.names ?? []) : [];
  const name =
    names.find((each) => each === wanted) ??
    names.find((each) => each.toLowerCase() === wanted.toLowerCase());
  const set = name === undefined ? undefined : labelReaders(pool).set;
  return set && { name: name as string, kind: 'number', read: (row) => set.count(row, name) };
}

/** A column comes before a measure. */
export async function findName(context: StepContext, wanted: string): Promise<Named | undefined> {
  const { column, isLabel } = columnNamed(context.workspace.edited.dataset, wanted) ?? {};
  if (!column) return flagNamed(context, wanted) ?? measureNamed(context, wanted);
  const readers = isLabel ? labelReaders(context.pool) : { read: cellReader(column) };
  const kind = column.kind === 'number' ? 'number' : 'text';
  return { name: column.name, kind, ...readers, column };
}
