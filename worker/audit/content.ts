import { createHash } from 'node:crypto';
import { inputRoles } from '../../protocol/dataset/dataset.ts';
import { columnsWith, type Dataset } from '../dataset/dataset.ts';
import type { Column } from '../formats/table.ts';

async function cellContent(column: Column, row: number): Promise<string | Uint8Array> {
  if (column.kind === 'image')
    // Beside given vectors a picture need not be readable, and then its path is all there is.
    return column.read(row).catch(() => column.values[row] ?? '');
  if (column.kind !== 'vector') return String(column.values[row] ?? '');
  const { buffer, byteOffset, byteLength } = column.values.subarray(
    row * column.width,
    (row + 1) * column.width,
  );
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Gives a key that is the same for rows whose inputs are: numbers, texts and the bytes of pictures. */
export function contentKeys(dataset: Dataset): (row: number) => Promise<string> {
  const columns = columnsWith(dataset, ...inputRoles);
  return async (row) => {
    const hash = createHash('sha256');
    for (const column of columns) {
      const content = await cellContent(column, row);
      hash.update(`${content.length} `).update(content);
    }
    return hash.digest('base64');
  };
}
