import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cancelled, InputError } from '../../protocol/errors.ts';
import { Job } from '../compute/job.ts';
import { folder, npyFile, read, valuesOf } from './files.fixture.ts';
import { encodeNpy } from './npy-write.ts';
import { readTable } from './read.ts';

const npy = encodeNpy(Float32Array.of(1, 2, 3, 4), [2, 2]);
const open = (path: string) => readTable(path, { job: new Job() });

describe('recognition', () => {
  it.each([
    ['x.csv', npy],
    ['x.NPY.GZ', gzipSync(npy)],
    ['x', gzipSync(npy)],
    ['x.csv.gz', gzipSync('x\n1\n2\n3\n4\n')],
    ['x.dat', 'x\n1\n2\n3\n4\n'],
  ])('goes by the content of %s', async (name, content) => {
    expect(valuesOf(await read(name, content))).toEqual({ x: [1, 2, 3, 4] });
  });

  it.each([
    ['a.csv', '', 'the file is empty'],
    ['a.csv', '\n \n', 'the file holds no rows'],
    ['a.csv', 'PK\x03\x04', 'this is a zip archive'],
    ['a.npz', 'PK\x03\x04', 'the zip ends early'],
    ['a.npy', '\x80\x04\x95', 'this is a Python pickle'],
    ['a.csv', '\x89PNG\r\n', 'this is a PNG picture'],
    ['a.npy', 'version https://git-lfs.github.com/spec/v1\n', 'this is a Git LFS pointer'],
    ['a.npy', '1,2\n3,4\n', 'the file does not start as a NumPy'],
    ['a.bin', '\x01\x02\0\0\x03\x04\x05', 'the content is neither text'],
    ['a.gz', gzipSync(npy).toString('latin1', 0, 40), 'the gzip data ends early'],
  ])('explains %s holding %j', async (name, content, cause) => {
    await expect(read(name, Buffer.from(content, 'latin1'))).rejects.toThrow(`${name}: ${cause}`);
  });

  it('explains a missing file and a folder', async () => {
    await expect(open(join(folder, 'gone.csv'))).rejects.toThrow(/^gone.csv: there is no such/);
    await expect(open(folder)).rejects.toThrow('this is a folder');
  });

  // Root and Windows ignore the permission bits.
  it.skipIf(!process.getuid?.())('explains a file that may not be read', async () => {
    const path = join(folder, 'private.csv');
    writeFileSync(path, 'a\n1\n');
    chmodSync(path, 0);
    await expect(open(path)).rejects.toThrow('private.csv: you do not have permission');
  });
});

it.each([
  ['big.npy', encodeNpy(new Float32Array(3_000_000), [3000, 1000])],
  ['big.csv', '1.5,2.5\n'.repeat(200_000)],
])('reports progress on %s and stops when cancelled', async (name, content) => {
  const stages: string[] = [];
  const job: Job = new Job((stage, fraction) => {
    if (fraction === 0) return;
    stages.push(stage);
    job.cancel();
  });
  await expect(read(name, content, { job })).rejects.toThrow(Cancelled);
  expect(stages).toEqual([`Reading ${name}`]);
});

it.each([
  ['x.npy', npy],
  ['x.npy', npyFile('>U1', '(3,)', Buffer.from('000000610000006200000063', 'hex'))],
  ['x.npy', npyFile('<i8', '(1, 2, 2)', Buffer.alloc(32, 1), { fortran: true, version: 2 })],
  ['x.npy.gz', gzipSync(npy)],
  ['x.csv', Buffer.from('Title\n\nid,text,x\n1,"a, ""b""\nc",1.5\n2,é,NA\n3,d,"1,234"\n')],
  ['x.tsv', Buffer.from('\ufeffa\tb\r\n1,5\tx\r\n2,5\ty\r\n', 'utf16le')],
  ['x.txt', Buffer.from('# a b\n1.0 2.0\n3.0 4.0\n')],
  ['y.txt', Buffer.from('label\ncat\n\nAnkle boot\n"a, b"\n')],
])('gives a sound table or an InputError for a damaged %s (%#)', async (name, original) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\t\n #09')));
  const edits = fc.array(fc.tuple(fc.nat(original.length - 1), byte), { maxLength: 6 });
  const length = fc.option(fc.nat(original.length), { nil: undefined, freq: 2 });
  const rows = fc.option(fc.nat(5), { nil: undefined, freq: 2 });
  const property = fc.asyncProperty(edits, length, rows, async (changes, end, expectedRows) => {
    const bytes = Uint8Array.from(original);
    for (const [offset, value] of changes) bytes[offset] = value;
    const table = await read(name, bytes.subarray(0, end), { expectedRows }).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message.slice(0, name.length)).toBe(name);
    });
    if (!table) return;
    expect(table.rowCount).toBeGreaterThan(0);
    const names = new Set(table.columns.map((column) => column.name).filter(Boolean));
    expect(names.size).toBe(table.columns.length);
    for (const column of table.columns) {
      const width = column.kind === 'vector' ? column.width : 1;
      expect(column.values.length).toBe(table.rowCount * width);
    }
  });
  await fc.assert(property, { numRuns: 150 });
});
