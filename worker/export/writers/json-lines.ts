import type { Column } from '../../formats/table.ts';
import { batchesOf, type Chunks, type Reporting } from '../files/chunks.ts';
import { fieldsOf, type Fields } from './fields.ts';
import { jsonAt, weigher } from './values.ts';

export async function* jsonLinesChunks(
  columns: Column[],
  rows: Int32Array,
  { job }: Reporting,
): Chunks {
  const record = recordWriter(fieldsOf(columns));
  for await (const batch of batchesOf(rows, job, weigher(columns))) {
    yield batch.map((row) => `${record(row)}\n`).join('');
  }
}

/** JSON Lines, in chunks of whole lines, as one JSON array with a record on each line. */
export async function* asJsonArray(lines: Chunks): Chunks {
  let started = false;
  for await (const chunk of lines) {
    yield (started ? ',\n' : '[\n') + String(chunk).slice(0, -1).replaceAll('\n', ',\n');
    started = true;
  }
  yield started ? '\n]\n' : '[]\n';
}

/** Joins text, since a trip through objects would round long integers and reorder keys. */
export function recordWriter(fields: Fields): (row: number) => string {
  const members = [...fields].map(([name, field]) => {
    const key = JSON.stringify(name);
    const value = field instanceof Map ? recordWriter(field) : (row: number) => jsonAt(field, row);
    return (row: number) => `${key}:${value(row)}`;
  });
  return (row) => `{${members.map((member) => member(row)).join(',')}}`;
}
