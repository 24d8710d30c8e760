import { readColumn } from './arrays/column.ts';
import { checkHasRows, checkPresent } from './arrays/layout.ts';
import { NPY_MAGIC, readNpyHeader, type PythonLoad } from './npy-header.ts';
import type { ByteSource } from './source.ts';
import type { ReadOptions, Table } from './table.ts';

export function isNpy(head: Buffer): boolean {
  return head.subarray(0, NPY_MAGIC.length).equals(NPY_MAGIC);
}

/** Reads the array as one column, named after the file. The first axis counts the rows. */
export async function readNpy(
  source: ByteSource,
  { job }: ReadOptions,
  load: PythonLoad = (more = '') => `np.load(${JSON.stringify(source.file)}${more})`,
): Promise<Table> {
  const { file } = source;
  const reader = await source.open();
  try {
    const header = await readNpyHeader(reader, file, load);
    checkHasRows(file, header.shape);
    await checkPresent(source, header, header.dataOffset, job);
    const column = await readColumn({ ...header, file, reader, job }, source.stem);
    const goesOn = (await reader.fill(new Uint8Array(1))) > 0;
    const warnings = goesOn
      ? [`${file} goes on after its array ends. Only the first array was read.`]
      : [];
    if (header.kind === 'brain')
      warnings.push(`${file}: its values have two bytes and no type, and were read as bfloat16.`);
    return { file, rowCount: header.shape[0], columns: [column], named: false, warnings };
  } finally {
    await reader.close();
  }
}
