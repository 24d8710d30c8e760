import { createHash } from 'node:crypto';
import type { Job } from '../../compute/job.ts';
import { spans } from '../../compute/matrix.ts';
import type { ImageColumn } from '../../formats/table.ts';
import { inBatches } from '../sources/fingerprints.ts';

const STRETCH = 256;
const digests = new WeakMap<ImageColumn['values'], string[]>();

/** A hash of each picture's bytes, whatever its file is called. One that cannot be read has its path. */
export async function pictureDigests(column: ImageColumn, job: Job): Promise<string[]> {
  const digestOf = (row: number): Promise<string> =>
    column.read(row).then(
      (bytes) => createHash('sha1').update(bytes).digest('base64'),
      () => `unreadable ${column.values[row]}`,
    );
  const found = digests.get(column.values) ?? [];
  for (const { start, end } of found.length > 0 ? [] : spans(column.values.length, STRETCH)) {
    job.throwIfCancelled();
    found.push(
      ...(await inBatches(
        Array.from({ length: end - start }, (_, at) => start + at),
        digestOf,
      )),
    );
  }
  digests.set(column.values, found);
  return found;
}
