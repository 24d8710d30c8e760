import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { sharedFloats } from '../../compute/matrix.ts';
import { requireMemory } from '../../compute/memory.ts';
import { decodeNumbers, decodeTexts, type Numbers } from '../npy-values.ts';
import type { ByteReader } from '../source.ts';
import type { Column } from '../table.ts';
import { cutShort, product, type ArrayLayout } from './layout.ts';

const BLOCK_BYTES = 1 << 22;

type Values = Float64Array | Float32Array | Uint8Array;

/** An array whose first value is the next thing that `reader` gives. */
export interface OpenArray extends ArrayLayout {
  file: string;
  reader: ByteReader;
  job: Job;
}

/** Allocates on the word of `shape`, so check that first. The first axis counts the rows. */
export async function readColumn(array: OpenArray, name: string): Promise<Column> {
  const { kind, itemBytes } = array;
  const shape = array.shape.slice(1);
  const width = product(shape);
  const type = `${kind}${itemBytes}`;

  if (kind === 'U' || kind === 'S') return { kind: 'text', name, values: await readTexts(array) };
  if (width > 1) {
    // Vectors will be scaled, on the threads and into a copy. Bytes may be pictures, and are not.
    requireRoom(array, type === 'u1' ? 1 : 8);
    const count = product(array.shape);
    const values = type === 'u1' ? new Uint8Array(count) : sharedFloats(count);
    await readNumbers(array, values);
    return { kind: 'vector', name, shape, width, values, dtype: type };
  }
  requireRoom(array, 8);
  if (type === 'i8' || type === 'u8') return readLongIntegers(array, name);
  const Type = type === 'f4' ? Float32Array : Float64Array;
  const values = new Type(array.shape[0]);
  await readNumbers(array, values);
  return { kind: 'number', name, values, dtype: type };
}

function requireRoom({ file, shape }: OpenArray, bytesEach: number): void {
  const count = product(shape);
  requireMemory(count * bytesEach, `${file}: opening its ${counted(count, 'value')}`);
}

async function readNumbers(array: OpenArray, values: Values): Promise<void> {
  const transposed = array.fortranOrder && values.length > array.shape[0];
  const sameType =
    array.itemBytes === values.BYTES_PER_ELEMENT && (array.kind === 'f' || array.itemBytes === 1);
  if (sameType && !array.bigEndian && !transposed) return readBlocks(array, values.buffer);
  return readBlocks(array, undefined, (block, first) => {
    const numbers = decodeNumbers(block, array);
    if (transposed) scatter(numbers, first, array.shape, values);
    else values.set(numbers, first);
  });
}

/** Integers too long for a double are ids or hashes, and rounding would merge some of them. */
async function readLongIntegers(array: OpenArray, name: string): Promise<Column> {
  const values = new Float64Array(array.shape[0]);
  const blocks: Buffer[] = [];
  let safe = true;
  await readBlocks(array, values.buffer, (block) => {
    blocks.push(block);
    safe = new Float64Array(decodeNumbers(block, array)).every(Number.isSafeInteger) && safe;
  });
  const swapped = { ...array, bigEndian: false };
  if (!safe) {
    const digits = blocks.flatMap((block) => decodeTexts(block, swapped));
    return { kind: 'text', name, values: digits, spells: 'integer' };
  }
  for (const block of blocks) values.set(decodeNumbers(block, swapped), block.byteOffset / 8);
  return { kind: 'number', name, values, dtype: `${array.kind}8` };
}

async function readTexts(array: OpenArray): Promise<(string | null)[]> {
  const texts: (string | null)[] = [];
  await readBlocks(array, undefined, (block) => {
    for (const text of decodeTexts(block, array)) texts.push(text);
  });
  return texts;
}

/** Reads blocks of whole items: straight to their place in `destination`, or else to scratch. */
async function readBlocks(
  array: OpenArray,
  destination: ArrayBufferLike | undefined,
  use?: (block: Buffer, firstItem: number) => void,
): Promise<void> {
  const { itemBytes } = array;
  const itemCount = product(array.shape);
  const step = Math.min(itemCount, Math.ceil(BLOCK_BYTES / itemBytes));
  const memory = destination ?? new ArrayBuffer(step * itemBytes);
  for (let first = 0; first < itemCount; first += step) {
    array.job.progress(`Reading ${array.file}`, array.reader.fraction());
    const length = Math.min(step, itemCount - first) * itemBytes;
    const block = Buffer.from(memory, destination ? first * itemBytes : 0, length);
    const found = await array.reader.fill(block);
    if (found < length) throw cutShort(array.file, array, first * itemBytes + found);
    use?.(block, first);
  }
}

/** Moves a run of Fortran-ordered items, where the first axis varies fastest, to row order. */
function scatter(numbers: Numbers, first: number, shape: number[], values: Values): void {
  const [rowCount, ...axes] = shape;
  const width = product(axes);
  for (let done = 0; done < numbers.length;) {
    const row = (first + done) % rowCount;
    let rest = (first + done - row) / rowCount;
    let place = 0;
    for (const axis of axes) {
      place = place * axis + (rest % axis);
      rest = Math.floor(rest / axis);
    }
    const end = Math.min(numbers.length, done + rowCount - row);
    for (place += row * width; done < end; place += width) values[place] = numbers[done++];
  }
}
