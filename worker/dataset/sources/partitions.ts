import { unescape } from 'node:querystring';
import type { Column, Table } from '../../formats/table.ts';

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
  };
}
