import { extname } from 'node:path';
import { UsageError } from '../protocol/errors.ts';
import { spans } from '../worker/compute/matrix.ts';
import type { Curation } from '../worker/curation.ts';
import { encodeNpy } from '../worker/formats/npy-write.ts';
import { print } from './terminal.ts';

const LINES_AT_ONCE = 1000;

function extensionOf(path = ''): string {
  return extname(path).toLowerCase() || '.csv';
}

export function checkMatrixPath(path: string | undefined): void {
  if (!['.npy', '.csv'].includes(extensionOf(path)))
    throw new UsageError(`${path}: a matrix is written as .npy or .csv.`);
}

/** Nine digits are enough to get any float32 back. An unusable row's cells are empty. */
function asCsv(values: Float32Array, names: string[]): Uint8Array {
  const cell = (value: number): string =>
    Number.isNaN(value) ? '' : String(Number(value.toPrecision(9)));
  const line = (row: number): string =>
    `${Array.from(values.subarray(row * names.length, (row + 1) * names.length), cell).join()}\n`;
  const blocks = spans(values.length / names.length, LINES_AT_ONCE).map(({ start, end }) =>
    Buffer.from(Array.from({ length: end - start }, (_, at) => line(start + at)).join('')),
  );
  return Buffer.concat([Buffer.from(`${names.join()}\n`), ...blocks]);
}

/** A value for each of `names` in every row, to a file or else to stdout. */
export async function writeMatrix(
  curation: Curation,
  values: Float32Array,
  names: string[],
  path: string | undefined,
): Promise<void> {
  const shape = [values.length / names.length, names.length];
  const bytes = extensionOf(path) === '.npy' ? encodeNpy(values, shape) : asCsv(values, names);
  if (path === undefined) print(bytes);
  else await curation.write(path, bytes);
}
