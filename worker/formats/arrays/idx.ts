import { InputError } from '../../../protocol/errors.ts';
import type { ByteSource } from '../source.ts';
import type { ReadOptions, Table } from '../table.ts';
import { readColumn } from './column.ts';
import { checkHasRows, checkPresent, type ArrayLayout } from './layout.ts';

const types = new Map<number, [kind: string, itemBytes: number]>([
  [0x08, ['u', 1]],
  [0x09, ['i', 1]],
  [0x0b, ['i', 2]],
  [0x0c, ['i', 4]],
  [0x0d, ['f', 4]],
  [0x0e, ['f', 8]],
]);

/** The signature is only four bytes, so an unlikely count of axes rules a file out. */
const MOST_AXES = 8;

export function isIdx({ head }: ByteSource): boolean {
  return (
    head[0] === 0 && head[1] === 0 && types.has(head[2]) && head[3] > 0 && head[3] <= MOST_AXES
  );
}

/** MNIST's format: a type, big-endian sizes, then big-endian values in row order. */
export async function readIdx(source: ByteSource, { job }: ReadOptions): Promise<Table> {
  const { file, head } = source;
  const type = types.get(head[2]);
  if (!type || !isIdx(source)) {
    throw new InputError(`${file}: the file does not start as an IDX file does.`);
  }
  const dataOffset = 4 + 4 * head[3];
  if (head.length < dataOffset) {
    throw new InputError(`${file}: the file is cut short inside its header.`);
  }
  const [kind, itemBytes] = type;
  const shape = Array.from({ length: head[3] }, (_, axis) => head.readUInt32BE(4 + 4 * axis));
  const layout: ArrayLayout = { kind, itemBytes, shape, bigEndian: true, fortranOrder: false };
  checkHasRows(file, shape);
  await checkPresent(source, layout, dataOffset, job);

  const reader = await source.open();
  try {
    await reader.fill(new Uint8Array(dataOffset));
    const column = await readColumn({ ...layout, file, reader, job }, nameOf(layout));
    const goesOn = (await reader.fill(new Uint8Array(1))) > 0;
    const warnings = goesOn ? [`${file} goes on after its array ends. The rest was not read.`] : [];
    return { file, rowCount: shape[0], columns: [column], named: true, warnings };
  } finally {
    await reader.close();
  }
}

function nameOf({ kind, shape }: ArrayLayout): string {
  if (shape.slice(1).every((size) => size === 1)) return 'label';
  return kind === 'u' && shape.length > 2 ? 'pixels' : 'features';
}
