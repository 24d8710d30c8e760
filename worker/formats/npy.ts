import { InputError } from '../../protocol/errors.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import type { Job } from '../compute/job.ts';
import { NPY_MAGIC, readNpyHeader, type NpyHeader } from './npy-header.ts';
import { decodeNumbers, decodeTexts, type Numbers } from './npy-values.ts';
import { blocksOf, type ByteReader, type ByteSource } from './source.ts';
import type { Column, ReadOptions, Table } from './table.ts';

const BLOCK_BYTES = 1 << 22;

/** Up to this size a gzipped array is allocated on the header's word; above it, counted first. */
const TRUSTED_BYTES = 1 << 26;

type Values = Float64Array | Float32Array | Uint8Array;

/** An open file whose header has been read. */
interface NpyFile extends NpyHeader {
  file: string;
  reader: ByteReader;
  job: Job;
  itemCount: number;
}

export function isNpy(head: Buffer): boolean {
  return head.subarray(0, NPY_MAGIC.length).equals(NPY_MAGIC);
}

/** Reads the array as one column, named after the file. The first axis counts the rows. */
export async function readNpy(source: ByteSource, { job }: ReadOptions): Promise<Table> {
  const { file } = source;
  const warnings: string[] = [];
  const column = await withArray(source, job, async (npy) => {
    await checkSize(npy, source);
    const read = await readColumn(npy, source);
    if ((await npy.reader.fill(new Uint8Array(1))) > 0) {
      warnings.push(`${file} goes on after its array ends. Only the first array was read.`);
    }
    return read;
  });
  const rowCount = column.values.length / (column.kind === 'vector' ? column.width : 1);
  return { file, rowCount, columns: [column], named: false, warnings };
}

async function withArray<T>(
  source: ByteSource,
  job: Job,
  use: (npy: NpyFile) => Promise<T>,
): Promise<T> {
  const reader = await source.open();
  try {
    const header = await readNpyHeader(reader, source.file);
    return await use({
      ...header,
      file: source.file,
      reader,
      job,
      itemCount: product(header.shape),
    });
  } finally {
    await reader.close();
  }
}

async function checkSize(npy: NpyFile, source: ByteSource): Promise<void> {
  const { file, shape } = npy;
  if (shape.length === 0) throw new InputError(`${file}: the array is a single value, not rows.`);
  if (shape.includes(0)) {
    throw new InputError(`${file}: the array is empty: its shape is (${shape.join(', ')}).`);
  }
  const expected = npy.itemCount * npy.itemBytes;
  if (source.size === undefined && expected <= TRUSTED_BYTES) return;
  let size = source.size ?? 0;
  if (source.size === undefined) {
    for await (const { bytes, fraction } of blocksOf(source)) {
      npy.job.progress(`Checking ${file}`, fraction);
      size += bytes.length;
    }
  }
  if (size - npy.dataOffset < expected) throw cutShort(npy, size - npy.dataOffset);
}

async function readColumn(npy: NpyFile, source: ByteSource): Promise<Column> {
  const name = source.stem;
  const shape = npy.shape.slice(1);
  const width = product(shape);
  const type = `${npy.kind}${npy.itemBytes}`;

  if (npy.kind === 'U' || npy.kind === 'S') {
    if (width === 1) return { kind: 'text', name, values: await readTexts(npy) };
    throw new InputError(
      `${npy.file}: the array holds ${counted(width, 'string')} a row. Convert it in Python: ` +
        `pd.DataFrame(np.load(${JSON.stringify(npy.file)})).to_csv("converted.csv", index=False)`,
    );
  }
  if (width > 1) {
    const values = allocate<Float32Array | Uint8Array>(
      type === 'u1' ? Uint8Array : Float32Array,
      npy,
    );
    await readNumbers(npy, values);
    return { kind: 'vector', name, shape, width, values };
  }
  const values = allocate<Float32Array | Float64Array>(
    type === 'f4' ? Float32Array : Float64Array,
    npy,
  );
  await readNumbers(npy, values);
  // Such integers are ids or hashes, and rounding would merge some of them.
  if (npy.kind !== 'f' && !values.every(Number.isSafeInteger)) {
    return { kind: 'text', name, values: await withArray(source, npy.job, readTexts) };
  }
  return { kind: 'number', name, values };
}

function allocate<T>(Type: new (length: number) => T, { file, itemCount }: NpyFile): T {
  try {
    return new Type(itemCount);
  } catch {
    throw new InputError(`${file}: its ${counted(itemCount, 'value')} do not fit in memory.`);
  }
}

async function readNumbers(npy: NpyFile, values: Values): Promise<void> {
  const transposed = npy.fortranOrder && npy.itemCount > npy.shape[0];
  const sameType =
    npy.itemBytes === values.BYTES_PER_ELEMENT && (npy.kind === 'f' || npy.itemBytes === 1);
  if (sameType && !npy.bigEndian && !transposed) return readBlocks(npy, values.buffer);
  return readBlocks(npy, undefined, (block, first) => {
    const numbers = decodeNumbers(block, npy);
    if (transposed) scatter(numbers, first, npy.shape, values);
    else values.set(numbers, first);
  });
}

async function readTexts(npy: NpyFile): Promise<(string | null)[]> {
  const texts: (string | null)[] = [];
  await readBlocks(npy, undefined, (block) => {
    for (const text of decodeTexts(block, npy)) texts.push(text);
  });
  return texts;
}

/** Reads blocks of whole items: straight to their place in `destination`, or else to scratch. */
async function readBlocks(
  npy: NpyFile,
  destination: ArrayBufferLike | undefined,
  use?: (block: Buffer, firstItem: number) => void,
): Promise<void> {
  const { itemBytes, itemCount } = npy;
  const step = Math.min(itemCount, Math.ceil(BLOCK_BYTES / itemBytes));
  const memory = destination ?? new ArrayBuffer(step * itemBytes);
  for (let first = 0; first < itemCount; first += step) {
    npy.job.progress(`Reading ${npy.file}`, first / itemCount);
    const length = Math.min(step, itemCount - first) * itemBytes;
    const block = Buffer.from(memory, destination ? first * itemBytes : 0, length);
    const found = await npy.reader.fill(block);
    if (found < length) throw cutShort(npy, first * itemBytes + found);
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

function product(sizes: number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

function cutShort({ file, shape, itemCount, itemBytes }: NpyFile, found: number): InputError {
  return new InputError(
    `${file}: the file is cut short: expected ${counted(itemCount * itemBytes, 'byte')} of ` +
      `values for shape (${shape.join(', ')}), found ${formatCount(found)}.`,
  );
}
