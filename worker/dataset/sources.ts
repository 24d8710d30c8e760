import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { OpenOptions } from '../../protocol/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { readTable } from '../formats/read.ts';
import type { Column, Table } from '../formats/table.ts';
import { stampOf, type Stamp } from './fingerprints.ts';

/** A column, and the table that it came in. */
export type SourceColumn = Column & { table: Table; fromLabelsFile: boolean };

/** The files of one dataset, joined by position. */
export interface Sources {
  name: string;
  isSample?: boolean;
  files: Stamp[];
  rowCount: number;
  /** Names are distinct. */
  columns: SourceColumn[];
  warnings: string[];
}

async function sizeOf(path: string): Promise<number> {
  // A file that cannot be looked at gets its message from the reader.
  return (await stat(path).catch(() => ({ size: 0 }))).size;
}

/** The largest file first: its row count settles what a bare list of labels leaves open. */
async function readTables(paths: string[], options: OpenOptions, job: Job): Promise<Table[]> {
  const { encoding, decimal, header, labelsFile } = options;
  const sizes = await Promise.all(
    paths.map(async (path) => (path === labelsFile ? -1 : sizeOf(path))),
  );
  const tables: Table[] = [];
  let first: Table | undefined;
  for (const at of [...paths.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    const expectedRows = first?.rowCount;
    const table = await readTable(paths[at], { job, encoding, decimal, header, expectedRows });
    if (table.rowCount === 0) throw new InputError(`${table.file}: the file has no rows.`);
    if (first && table.rowCount !== first.rowCount) {
      throw new InputError(
        `${table.file} has ${counted(table.rowCount, 'row')}, but ${first.file} has ${formatCount(first.rowCount)}. Files that belong together need one row each for the same examples.`,
      );
    }
    first ??= table;
    tables[at] = table;
  }
  return tables;
}

export async function readSources(
  dataPaths: string[],
  options: OpenOptions,
  job: Job,
): Promise<Sources> {
  const paths = [...new Set(dataPaths.concat(options.labelsFile ?? []))];
  const files = await Promise.all(paths.map(stampOf));
  const tables = await readTables(paths, options, job);
  const taken = new Set<string>();
  const columns = tables.flatMap((table, at) =>
    table.columns.map((column): SourceColumn => {
      let { name } = column;
      while (taken.has(name)) name = `${name} (${table.file})`;
      taken.add(name);
      return { ...column, name, table, fromLabelsFile: paths[at] === options.labelsFile };
    }),
  );
  const widths = tables.map((table) =>
    table.columns.reduce((sum, column) => sum + (column.kind === 'vector' ? column.width : 1), 0),
  );
  return {
    name: basename(paths[widths.indexOf(Math.max(...widths))]),
    files,
    rowCount: tables[0].rowCount,
    columns,
    warnings: tables.flatMap((table) => table.warnings),
  };
}
