import { createHash } from 'node:crypto';
import { spans } from '../../compute/matrix.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import type { CachedWork } from '../embedded.ts';
import { readInBatches } from '../images/batches.ts';
import { openPicture } from '../images/decode.ts';
import type { BoxedPictures } from './crops.ts';

const STAMPS_AT_ONCE = 256;

/** The width and height of each of `rows`, upright; 0 where the picture cannot be read. */
async function measured(
  work: CachedWork,
  { pictures }: BoxedPictures,
  rows: Int32Array,
): Promise<Int32Array> {
  const hash = createHash('sha256').update('picture sizes 1');
  for (const { start, end } of work.disk ? spans(rows.length, STAMPS_AT_ONCE) : []) {
    work.job.throwIfCancelled();
    const stamps = Array.from(rows.subarray(start, end), (row) => pictures.stamp(row));
    hash.update(JSON.stringify(await Promise.all(stamps)));
  }
  const key = hash.digest('hex');
  const known = await work.disk?.read<Int32Array>(key);
  if (known) return known;

  const sizes = new Int32Array(2 * rows.length);
  const files = { count: rows.length, load: (at: number) => pictures.read(rows[at]) };
  await readInBatches(work, files, {
    stage: 'Measuring the pictures',
    largest: 64,
    decode: async (file) => (await (await openPicture(file)).metadata()).autoOrient,
    use: async (start, batch) =>
      batch.forEach((size, at) => size && sizes.set([size.width, size.height], 2 * (start + at))),
  });
  await work.disk?.write(key, sizes);
  return sizes;
}

/** With the size of every picture that has a box. YOLO's files give none. */
export async function withSizes(work: CachedWork, source: BoxedPictures): Promise<BoxedPictures> {
  const { starts, sizes: given } = source.boxes;
  const unknown = rowsWhere(
    positions(starts.length - 1),
    (row) => starts[row + 1] > starts[row] && given[2 * row] * given[2 * row + 1] === 0,
  );
  if (unknown.length === 0) return source;
  const [sizes, found] = [given.slice(), await measured(work, source, unknown)];
  unknown.forEach((row, at) => sizes.set(found.subarray(2 * at, 2 * at + 2), 2 * row));
  return { ...source, boxes: { ...source.boxes, sizes } };
}
