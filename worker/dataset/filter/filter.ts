import type { ColumnFilter, Filter } from '../../../protocol/dataset/filters.ts';
import { UsageError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { columnsWith, type Dataset } from '../dataset.ts';
import { columnsToFilter } from './columns.ts';
import { labelCells, labelSearch, namesOfLabels } from './label-cells.ts';
import { folded, foldedCells, inStretches, termsOf } from './text.ts';

export { filterableColumns } from './columns.ts';

type Test = (row: number) => boolean;

async function searchTest(dataset: Dataset, search: string, job: Job): Promise<Test> {
  const { sources } = dataset;
  const searched = new Set([
    ...columnsWith(dataset, 'text', 'id'),
    // Names and titles that are of no use as features are what a curator knows a row by.
    ...columnsWith(dataset, 'ignore').filter(({ kind }) => kind === 'text'),
    ...sources.columns.filter(({ kind }) => kind === 'image'),
  ]);
  const columns: string[][] = [];
  for (const column of searched) columns.push(await foldedCells(column, sources.rowCount, job));
  const inLabels = labelSearch(dataset);

  const tests = termsOf(search).map((term): Test => {
    const isInLabel = inLabels(term);
    return (row) => isInLabel(row) || columns.some((cells) => cells[row].includes(term));
  });
  const namedRow = Number(/^#?(\d+)$/.exec(folded(search).trim())?.[1]);
  return (row) => row === namedRow || tests.every((test) => test(row));
}

function rangeTest(column: Column, low: number | null, high: number | null): Test {
  if (column.kind !== 'number')
    throw new UsageError(`The column ${quoted(column.name)} holds no numbers, so it has no range.`);
  const { values } = column;
  // A float32 that is shown as 0.1 has to pass an end of 0.1.
  const asStored = values instanceof Float32Array ? Math.fround : Number;
  const [least, most] = [asStored(low ?? -Infinity), asStored(high ?? Infinity)];
  if (low === null && high === null) return () => true;
  return (row) => values[row] >= least && values[row] <= most;
}

async function columnTest(dataset: Dataset, filter: ColumnFilter, job: Job): Promise<Test> {
  const column = columnsToFilter(dataset).find(({ name }) => name === filter.column);
  if (!column) throw new UsageError(`There is no column ${quoted(filter.column)} to filter by.`);
  if ('low' in filter) return rangeTest(column, filter.low, filter.high);
  if ('values' in filter) {
    const wanted = new Set(filter.values);
    const sets = column.values === labelCells(dataset).values && namesOfLabels(dataset);
    if (!sets) return (row) => wanted.has(cellText(column, row));
    const hasOne = sets.map((names) => names.some((name) => wanted.has(name)));
    return (row) => hasOne[dataset.labels.ofRow[row]] ?? wanted.has('');
  }
  const cells = await foldedCells(column, dataset.sources.rowCount, job);
  const part = folded(filter.contains);
  return (row) => cells[row].includes(part);
}

/** 1 for each source row that passes. Give it the edited dataset, so that it sees edited labels. */
export async function filterRows(dataset: Dataset, filter: Filter, job: Job): Promise<Uint8Array> {
  const tests: Test[] = [];
  for (const each of filter.columns) tests.push(await columnTest(dataset, each, job));
  if (termsOf(filter.text).length > 0) tests.push(await searchTest(dataset, filter.text, job));

  const passes = new Uint8Array(dataset.sources.rowCount).fill(1);
  for (const test of tests) {
    await inStretches(passes.length, job, (start, end) => {
      for (let row = start; row < end; row++) if (passes[row] && !test(row)) passes[row] = 0;
    });
  }
  return passes;
}
