import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { InputError } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { folder } from '../files.fixture.ts';
import { readTables } from '../read.ts';
import { openSource, type ByteSource } from '../source.ts';
import type { Table } from '../table.ts';

export type Files = Record<string, string | Uint8Array>;

export function sourceWith(name: string, content: string | Uint8Array): Promise<ByteSource> {
  const path = join(folder, name);
  writeFileSync(path, content);
  return openSource(path);
}

export async function readAll(
  name: string,
  content: string | Uint8Array,
  job = new Job(),
): Promise<Table[]> {
  return readTables(await sourceWith(name, content), { job });
}

export function zipOf(files: Files, level: 0 | 6 = 6): Buffer {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: '2020-01-01' }));
}

/** `original` cut short, or with a few bytes changed. */
export function damaged(original: string | Uint8Array): fc.Arbitrary<Buffer> {
  const bytes = Buffer.from(original);
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const value = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n 09,:"\'{}<>-')));
  const changed = fc.array(fc.tuple(place, value), { minLength: 1, maxLength: 4 }).map((edits) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of edits) copy[at] = byte;
    return copy;
  });
  const cut = place.map((length) => bytes.subarray(0, length));
  return fc.oneof(cut, changed, changed);
}

/** Every such file gives well-formed tables, or an `InputError` that names it. */
export function expectTablesOrRefusal(name: string, files: fc.Arbitrary<Buffer>): Promise<void> {
  const property = fc.asyncProperty(files, async (content) => {
    const tables = await readAll(name, content).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toContain(name);
      return [];
    });
    for (const { rowCount, columns } of tables) {
      expect(rowCount).toBeGreaterThan(0);
      for (const column of columns) {
        expect(column.values.length).toBe(rowCount * (column.kind === 'vector' ? column.width : 1));
      }
    }
  });
  return fc.assert(property, { numRuns: 200 });
}
