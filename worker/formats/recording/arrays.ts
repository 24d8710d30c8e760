/** The named arrays of one of a recording's `.npz` files, each read only when it is asked for. */
import { InputError } from '../../../protocol/errors.ts';
import { byteCountOf, cutShort, product } from '../arrays/layout.ts';
import { readNpyHeader } from '../npy-header.ts';
import { decodeNumbers, type Numbers } from '../npy-values.ts';
import { chunkReader, openSource } from '../source.ts';
import { withZip, type ZipEntry } from '../zip.ts';
import type { PartFile } from './folder.ts';

export interface StoredArray {
  shape: number[];
  /** In row order: all the values, or those of the rows from `start` up to `end`. */
  values(start?: number, end?: number): Numbers;
}

export interface StoredArrays {
  has(name: string): boolean;
  /** Refuses one that is missing, or has another shape. In `shape`, null stands for any size. */
  read(name: string, shape: (number | null)[]): Promise<StoredArray>;
}

async function readArray(entry: ZipEntry, file: string): Promise<StoredArray> {
  const bytes = await entry.read();
  async function* whole(): AsyncGenerator<Buffer> {
    yield bytes;
  }
  const load = (): string => `np.load(${JSON.stringify(file)})`;
  const reader = chunkReader(whole(), () => 0);
  const header = await readNpyHeader(reader, file, load);
  const { shape, dataOffset, itemBytes, kind, fortranOrder } = header;
  if (kind === 'U' || kind === 'S') throw new InputError(`${file}: it holds text, not numbers.`);
  if (bytes.length - dataOffset < byteCountOf(header))
    throw cutShort(file, header, bytes.length - dataOffset);
  const [rowCount = 1, width] = [shape[0], product(shape.slice(1))];
  const decoded = (first: number, count: number): Numbers => {
    // Decoding needs aligned memory, and may swap its bytes.
    const block = Buffer.allocUnsafeSlow(count * itemBytes);
    bytes.copy(block, 0, dataOffset + first * itemBytes);
    return decodeNumbers(block, header);
  };
  return {
    shape,
    values(start = 0, end = rowCount) {
      if (!fortranOrder || width === 1) return decoded(start * width, (end - start) * width);
      const values = new Float32Array((end - start) * width);
      for (let column = 0; column < width; column++) {
        const down = decoded(column * rowCount + start, end - start);
        for (let row = 0; row < down.length; row++) values[row * width + column] = down[row];
      }
      return values;
    },
  };
}

export async function withArrays<Result>(
  { path, file }: Pick<PartFile, 'path' | 'file'>,
  use: (arrays: StoredArrays) => Promise<Result>,
): Promise<Result> {
  const source = await openSource(path).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(file.slice(0, file.lastIndexOf('/') + 1) + error.message);
  });
  return withZip({ ...source, file }, ({ entries }) => {
    const byName = new Map(entries.map((entry) => [entry.name, entry]));
    return use({
      has: (name) => byName.has(`${name}.npy`),
      async read(name, shape) {
        const entry = byName.get(`${name}.npy`);
        if (!entry) throw new InputError(`${file}: it has no array "${name}".`);
        const array = await readArray(entry, `${file}/${name}.npy`);
        const fits = shape.every((size, axis) => size === null || size === array.shape[axis]);
        if (fits && shape.length === array.shape.length) return array;
        const wanted = shape.map((size) => size ?? 'any').join(', ');
        throw new InputError(
          `${file}: the shape of "${name}" is (${array.shape.join(', ')}), not (${wanted}).`,
        );
      },
    });
  });
}
