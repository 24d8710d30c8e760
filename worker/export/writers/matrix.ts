import type { MatrixFormat } from '../../../protocol/exports.ts';
import { rounded } from '../../../protocol/words.ts';
import { spans } from '../../compute/matrix.ts';
import { npyHeader } from '../../formats/npy-write.ts';
import type { Chunks } from '../files/chunks.ts';

const LINES_AT_ONCE = 1000;
const BYTES_AT_ONCE = 2 ** 24;

/** Nine digits are enough to get any float32 back. An unusable row's cells are empty. */
async function* asCsv(values: Float32Array, names: string[]): Chunks {
  const cell = (value: number): string => (Number.isNaN(value) ? '' : String(rounded(value, 9)));
  const line = (row: number): string =>
    `${Array.from(values.subarray(row * names.length, (row + 1) * names.length), cell).join()}\n`;
  yield Buffer.from(`${names.join()}\n`);
  for (const { start, end } of spans(values.length / names.length, LINES_AT_ONCE)) {
    yield Buffer.from(Array.from({ length: end - start }, (_, at) => line(start + at)).join(''));
  }
}

async function* asNpy(values: Float32Array, names: string[]): Chunks {
  yield npyHeader('<f4', [values.length / names.length, names.length]);
  for (const { start, end } of spans(values.byteLength, BYTES_AT_ONCE)) {
    yield new Uint8Array(values.buffer, values.byteOffset + start, end - start);
  }
}

/** A value for each of `names` in every row. */
export function matrixChunks(values: Float32Array, names: string[], format: MatrixFormat): Chunks {
  return (format === 'npy' ? asNpy : asCsv)(values, names);
}
