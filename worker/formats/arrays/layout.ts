import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { blocksOf, type ByteSource } from '../source.ts';

/** Up to this size a compressed array is allocated on the header's word; above it, counted first. */
const TRUSTED_BYTES = 1 << 26;

export interface ItemType {
  /** NumPy's kind letter: f, i, u, b, U (UTF-32) or S (bytes). Or `brain`, for bfloat16. */
  kind: string;
  itemBytes: number;
  bigEndian: boolean;
}

/** How an array lies in a file. */
export interface ArrayLayout extends ItemType {
  fortranOrder: boolean;
  shape: number[];
}

/** A sound array that cannot be a column. A file of several arrays does without it. */
export class UnusableArray extends InputError {}

export function checkHasRows(file: string, shape: number[]): void {
  if (shape.length === 0)
    throw new UnusableArray(`${file}: the array is a single value, not rows.`);
  if (shape.includes(0)) {
    throw new UnusableArray(`${file}: the array is empty: its shape is (${shape.join(', ')}).`);
  }
}

/** Throws unless it is safe to allocate for an array whose values start at `offset`. */
export async function checkPresent(
  source: ByteSource,
  layout: ArrayLayout,
  offset: number,
  job: Job,
): Promise<void> {
  const end = offset + byteCountOf(layout);
  if (source.size === undefined && end <= TRUSTED_BYTES) return;
  let size = source.size ?? 0;
  if (source.size === undefined) {
    for await (const { bytes, fraction } of blocksOf(source)) {
      job.progress(`Checking ${source.file}`, fraction);
      size += bytes.length;
      if (size >= end) break;
    }
  }
  if (size < end) throw cutShort(source.file, layout, Math.max(0, size - offset));
}

export function cutShort(file: string, layout: ArrayLayout, found: number): InputError {
  return new InputError(
    `${file}: the file is cut short: expected ${counted(byteCountOf(layout), 'byte')} of ` +
      `values for shape (${layout.shape.join(', ')}), found ${formatCount(found)}.`,
  );
}

export function byteCountOf({ shape, itemBytes }: ArrayLayout): number {
  return product(shape) * itemBytes;
}

export function product(sizes: number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}
