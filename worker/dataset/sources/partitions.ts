import { unescape } from 'node:querystring';
import type { Job } from '../../compute/job.ts';
import type { Column, Table, Verbatim } from '../../formats/table.ts';

/** What Hive, Spark and pyarrow name the folder of the rows whose key is null. */
const NULL_VALUE = '__HIVE_DEFAULT_PARTITION__';

/** The keys and values of the `key=value` folders on a path, outermost first. */
export function partitionOf(folder: string): Map<string, string | null> {
  const partition = new Map<string, string | null>();
  for (const name of folder.split('/')) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(name) ?? [];
    if (key !== undefined)
      partition.set(unescape(key), value === NULL_VALUE ? null : unescape(value));
  }
  return partition;
}

/** A value is a number only if that loses nothing of its spelling: month=01 stays text. */
function isNumber(value: string | null): boolean {
  return value !== null && String(Number(value)) === value && Number.isFinite(Number(value));
}

function columnOf(name: string, value: string | null, rowCount: number): Column {
  return isNumber(value)
    ? { kind: 'number', name, values: new Float64Array(rowCount).fill(Number(value)) }
    : { kind: 'text', name, values: new Array<string | null>(rowCount).fill(value || null) };
}

function widened<Row>(
  { rows }: { rows(job: Job): AsyncIterable<Row[]> },
  widen: (row: Row) => Row,
): (job: Job) => AsyncIterable<Row[]> {
  return async function* (job) {
    for await (const batch of rows(job)) yield batch.map(widen);
  };
}

function verbatimWith(
  { verbatim, columns }: Table,
  added: [string, string | null][],
): Verbatim | undefined {
  if (verbatim?.format === 'jsonl') {
    const members = added
      .map(
        ([key, value]) =>
          `${JSON.stringify(key)}:${isNumber(value) ? value : JSON.stringify(value)}`,
      )
      .join();
    const widen = (record: string): string =>
      /^\s*(null|\{\s*\})\s*$/.test(record)
        ? `{${members}}`
        : `${record.trimEnd().slice(0, -1)},${members}}`;
    return { ...verbatim, rows: widened(verbatim, widen) };
  }
  // Without a header there is no place for the keys' names.
  if (!verbatim?.header) return undefined;
  const header = [...verbatim.header.slice(0, columns.length), ...added.map(([key]) => key)];
  const widen = (cells: string[]): string[] => [
    ...columns.map((_, at) => cells[at] ?? ''),
    ...added.map(([, value]) => value ?? ''),
  ];
  return { ...verbatim, header, rows: widened(verbatim, widen) };
}

/** The table with a last column for each key of its folders that the file itself does not hold. */
export function withPartition(table: Table, folder: string): Table {
  const { columns, rowCount } = table;
  const added = [...partitionOf(folder)].filter(
    ([key]) => !columns.some(({ name }) => name === key),
  );
  if (added.length === 0) return table;
  return {
    ...table,
    columns: [...columns, ...added.map(([key, value]) => columnOf(key, value, rowCount))],
    partitionKeys: added.map(([key]) => key),
    verbatim: verbatimWith(table, added),
  };
}
