import { extname } from 'node:path';
import { UsageError } from '../../protocol/errors.ts';
import { exportFormats } from '../../protocol/results.ts';
import type { ExportFormat, ExportSide, Recipe } from '../../protocol/results.ts';
import { encodeNpy } from '../formats/npy-write.ts';

export function formatOfPath(path: string): ExportFormat {
  const extension = extname(path).slice(1).toLowerCase() || 'txt';
  const format = exportFormats.find((each) => each === extension);
  if (format) return format;
  const known = exportFormats.map((each) => `.${each}`).join(', ');
  throw new UsageError(`${path}: Winnow cannot write .${extension} files. Use one of ${known}.`);
}

export async function encodeIndices(
  indices: Int32Array,
  format: ExportFormat,
  about: { side: ExportSide; rowCount: number; recipe: () => Promise<Recipe> },
): Promise<Uint8Array> {
  const lines = (): string => (indices.length > 0 ? `${indices.join('\n')}\n` : '');
  switch (format) {
    case 'txt':
      return Buffer.from(lines());
    case 'csv':
      return Buffer.from(`index\n${lines()}`);
    case 'npy':
      return encodeNpy(BigInt64Array.from(indices, BigInt), [indices.length]);
    case 'json': {
      const { side, rowCount: rows } = about;
      const content = { recipe: await about.recipe(), rows, side, indices: [...indices] };
      return Buffer.from(`${JSON.stringify(content, null, 2)}\n`);
    }
  }
}
