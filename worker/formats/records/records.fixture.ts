import { Table, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect } from 'vitest';
import { InputError } from '../../../protocol/errors.ts';
import { read } from '../files.fixture.ts';

export const PNG = Buffer.from('\x89PNG\r\n\x1a\n and the rest', 'latin1');

export function parquetFile(columnData, options = {}): Buffer {
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}

export function arrowFile(columns, format: 'file' | 'stream' = 'file', compression?): Buffer {
  const table = columns instanceof Table ? columns : new Table(columns);
  return Buffer.from(tableToIPC(table, format, compression));
}

export function jsonLines(rows: unknown[]): string {
  return rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}

/** Cuts and overwrites `content` at random. Each result is a sound table or an `InputError`. */
export async function expectSurvivesDamage(name: string, content: Uint8Array, numRuns = 300) {
  const place = fc.nat({ max: content.length - 1 });
  const byte = fc.oneof(
    fc.nat({ max: 255 }),
    fc.constantFrom(0, 0x7f, 0xff, ...Buffer.from('"{[,')),
  );
  const edits = fc.array(fc.tuple(place, byte, fc.constantFrom(1, 1, 1, 4)), { maxLength: 3 });
  const property = fc.asyncProperty(edits, fc.option(place, { freq: 2 }), async (changes, end) => {
    const bytes = Buffer.from(content);
    for (const [at, value, run] of changes) bytes.fill(value, at, Math.min(bytes.length, at + run));
    const result = await read(name, bytes.subarray(0, end ?? undefined)).catch((error) => error);
    if (result instanceof Error) {
      if (!(result instanceof InputError)) throw result;
      expect(result.message).toContain(name);
      return;
    }
    for (const { values, width = 1 } of result.columns) {
      expect(values.length).toBe(result.rowCount * width);
    }
  });
  await fc.assert(property, { numRuns });
}
