import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { inputRoles } from '../../protocol/dataset/dataset.ts';
import type { Job } from '../compute/job.ts';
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
function contentKeys(dataset: Dataset): (row: number) => Promise<string> {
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

/** Whether two rows have the same inputs, where that is seen without reading a picture. */
function plainlyEqual(column: Column, a: number, b: number): boolean {
  if (column.kind === 'image') return false;
  const [{ values }, width] = [column, column.kind === 'vector' ? column.width : 1];
  for (let at = 0; at < width; at++)
    if (!Object.is(values[a * width + at], values[b * width + at])) return false;
  return true;
}

/** For each row, the first with the same inputs. Only rows with the same point can have those. */
export async function firstExact(
  dataset: Dataset,
  points: Int32Array,
  job: Job,
): Promise<Int32Array> {
  const [columns, contentOf] = [columnsWith(dataset, ...inputRoles), contentKeys(dataset)];
  const [firsts, firstWith] = [points.slice(), new Map<string, number>()];
  const isRead = new Uint8Array(points.length);
  for (let row = 0, read = 0; row < points.length; row++) {
    const point = points[row];
    if (point === row || columns.every((column) => plainlyEqual(column, point, row))) continue;
    if (read++ % 256 === 0) await setImmediate();
    if (read % 16 === 0) job.progress('Looking for copies', row / points.length);
    if (!isRead[point]) firstWith.set(`${point} ${await contentOf(point)}`, point);
    isRead[point] = 1;
    const content = `${point} ${await contentOf(row)}`;
    firsts[row] = firstWith.get(content) ?? row;
    firstWith.set(content, firsts[row]);
  }
  return firsts;
}
