import { z } from 'zod';
import { InputError } from '../../../protocol/errors.ts';
import { counted, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { BLOCK_BYTES, type ByteReader } from '../byte-reader.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { readColumn } from './column.ts';
import { byteCountOf, checkHasRows, checkPresent, UnusableArray } from './layout.ts';
import type { ArrayLayout } from './layout.ts';
import { usableParts } from './parts.ts';
import { isSafetensors, LENGTH_BYTES } from './safetensors-signature.ts';

const size = z.int().nonnegative();
const tensorSchema = z.object({
  dtype: z.string(),
  shape: z.array(size).max(64),
  data_offsets: z.tuple([size, size]),
});

export interface Tensor {
  name: string;
  layout: ArrayLayout;
  /** From the end of the header. */
  start: number;
}

interface Header {
  /** In the order stored. */
  tensors: Tensor[];
  /** Why the others cannot be read. */
  reasons: string[];
  dataOffset: number;
}

/** Leaves `reader` where the values start. A file that lacks some of them is refused. */
export async function readHeader(
  source: ByteSource,
  reader: ByteReader,
  job: Job,
): Promise<Header> {
  const { file } = source;
  if (!isSafetensors(source)) {
    throw new InputError(`${file}: the file does not start as a safetensors file does.`);
  }
  const dataOffset = LENGTH_BYTES + source.head.readUInt32LE();
  const blocks: Buffer[] = [];
  for await (const block of take(reader, dataOffset, file, job)) blocks.push(block);
  const { tensors, reasons } = parseHeader(Buffer.concat(blocks).subarray(LENGTH_BYTES), file);
  const last = tensors.at(-1);
  if (last) await checkPresent(source, last.layout, dataOffset + last.start, job);
  return { tensors, reasons, dataOffset };
}

/** A table for each tensor, in the order stored. */
export async function readSafetensors(source: ByteSource, { job }: ReadOptions): Promise<Table[]> {
  const { file } = source;
  const reader = await source.open();
  try {
    const { tensors, reasons } = await readHeader(source, reader, job);
    const tables: Table[] = [];
    let position = 0;
    for (const { name, layout, start } of tensors) {
      if (start < position) throw damaged(file, `${quoted(name)} overlaps another tensor`);
      for await (const block of take(reader, start - position, file, job)) position += block.length;
      const columns = [await readColumn({ ...layout, file, reader, job }, name || source.stem)];
      position += byteCountOf(layout);
      const rowCount = layout.shape[0];
      tables.push({ file, part: name, rowCount, columns, named: true, warnings: [] });
    }
    return usableParts(file, tables, reasons);
  } finally {
    await reader.close();
  }
}

async function* take(
  reader: ByteReader,
  count: number,
  file: string,
  job: Job,
): AsyncGenerator<Buffer> {
  for (let done = 0; done < count; done += BLOCK_BYTES) {
    job.progress(`Reading ${file}`, reader.fraction());
    const block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, count - done));
    if ((await reader.fill(block)) < block.length) {
      throw new InputError(`${file}: the file is cut short before its values start.`);
    }
    yield block;
  }
}

function parseHeader(bytes: Buffer, file: string): { tensors: Tensor[]; reasons: string[] } {
  let header: object;
  try {
    header = JSON.parse(bytes.toString()) as object;
  } catch {
    throw damaged(file, 'it is not JSON');
  }
  const tensors: Tensor[] = [];
  const reasons: string[] = [];
  for (const [name, description] of Object.entries(header)) {
    if (name === '__metadata__') continue;
    try {
      tensors.push(parseTensor(name, description, file));
    } catch (error) {
      if (!(error instanceof UnusableArray)) throw error;
      reasons.push(error.message);
    }
  }
  return { tensors: tensors.sort((a, b) => a.start - b.start), reasons };
}

function parseTensor(name: string, description: unknown, file: string): Tensor {
  const { data } = tensorSchema.safeParse(description);
  if (!data) throw damaged(file, `${quoted(name)} lacks a valid type, shape or position`);
  const { dtype, shape } = data;
  const place = `${file}, tensor ${quoted(name)}`;
  checkHasRows(place, shape);
  if (!/^(BOOL|BF16|F(16|32|64)|[IU](8|16|32|64))$/.test(dtype)) {
    const tensor = `safetensors.torch.load_file(${JSON.stringify(file)})[${JSON.stringify(name)}]`;
    throw new UnusableArray(
      `${place}: values of type ${quoted(dtype)} cannot be read. Convert it in Python: ` +
        `np.save("converted.npy", ${tensor}.float().numpy())`,
    );
  }
  const kind = dtype === 'BF16' ? 'brain' : dtype[0].toLowerCase();
  const itemBytes = dtype === 'BOOL' ? 1 : Number(dtype.replace(/\D+/, '')) / 8;
  const layout = { kind, itemBytes, shape, bigEndian: false, fortranOrder: false };
  const [start, end] = data.data_offsets;
  if (end - start === byteCountOf(layout)) return { name, layout, start };
  throw damaged(
    file,
    `${quoted(name)} has ${counted(end - start, 'byte')} for ${dtype} of shape (${shape.join(', ')})`,
  );
}

function damaged(file: string, cause: string): InputError {
  return new InputError(`${file}: the safetensors header is damaged: ${cause}.`);
}
