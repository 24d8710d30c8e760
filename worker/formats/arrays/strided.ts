import { requireMemory } from '../../compute/memory.ts';
import type { Job } from '../../compute/job.ts';
import { BLOCK_BYTES, chunkReader, type ByteReader } from '../byte-reader.ts';
import type { Column } from '../table.ts';
import { readColumn } from './column.ts';
import { byteCountOf, cutShort, product, type ItemType } from './layout.ts';

/** An array whose items lie in any regular order, as a view of a tensor's or a MATLAB matrix's do. */
export interface StridedArray {
  type: ItemType;
  shape: number[];
  /** How many items apart the neighbours along each axis lie. */
  strides: number[];
  /** The stored bytes from the first item to the last. */
  chunks(): AsyncGenerator<Buffer>;
}

export function rowMajor(shape: number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

export function columnMajor(shape: number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(0, axis)));
}

/** How many items lie from the first to the last. */
export function extentOf({ shape, strides }: Pick<StridedArray, 'shape' | 'strides'>): number {
  if (shape.includes(0)) return 0;
  return shape.reduce((sum, size, axis) => sum + (size - 1) * strides[axis], 1);
}

export function heldChunks(bytes: Buffer): StridedArray['chunks'] {
  return async function* () {
    yield bytes;
  };
}

function liesAs({ shape, strides }: StridedArray, order: number[]): boolean {
  return shape.every((size, axis) => size === 1 || strides[axis] === order[axis]);
}

/** The items in row-major order. */
export async function* inRowOrder(array: StridedArray, file: string): AsyncGenerator<Buffer> {
  const { shape, strides, type } = array;
  if (liesAs(array, rowMajor(shape))) return yield* array.chunks();
  const layout = { ...type, shape, fortranOrder: false };
  const { itemBytes } = type;
  requireMemory(extentOf(array) * itemBytes, `${file}: reordering its values`);
  const stored = Buffer.allocUnsafeSlow(extentOf(array) * itemBytes);
  const reader = chunkReader(array.chunks(), () => 0);
  const found = await reader.fill(stored).finally(reader.close);
  if (found < stored.length) throw cutShort(file, layout, found);

  const index = shape.map(() => 0);
  let from = 0;
  for (let left = byteCountOf(layout); left > 0; left -= BLOCK_BYTES) {
    const block = Buffer.allocUnsafe(Math.min(left, BLOCK_BYTES));
    for (let to = 0; to < block.length; to += itemBytes) {
      for (let byte = 0; byte < itemBytes; byte++)
        block[to + byte] = stored[from * itemBytes + byte];
      for (let axis = shape.length - 1; axis >= 0; axis--) {
        from += strides[axis];
        if (++index[axis] < shape[axis]) break;
        from -= shape[axis] * strides[axis];
        index[axis] = 0;
      }
    }
    yield block;
  }
}

/** The first axis counts the rows. An array in row-major or column-major order is streamed. */
export async function readStrided(
  array: StridedArray,
  name: string,
  file: string,
  job: Job,
): Promise<Column> {
  const { shape, type } = array;
  const fortranOrder = !liesAs(array, rowMajor(shape)) && liesAs(array, columnMajor(shape));
  const layout = { ...type, shape, fortranOrder };
  const chunks = fortranOrder ? array.chunks() : inRowOrder(array, file);
  let done = 0;
  const stored = chunkReader(chunks, () => done / byteCountOf(layout));
  const reader: ByteReader = {
    ...stored,
    fill(target) {
      done += target.length;
      return stored.fill(target);
    },
  };
  return readColumn({ ...layout, file, reader, job }, name).finally(reader.close);
}
