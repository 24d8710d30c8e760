import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../protocol/errors.ts';
import { damaged, sourceWith, zipOf } from './arrays/arrays.fixture.ts';
import { blocksOf } from './source.ts';
import { isZip, withZip, type ZipEntry } from './zip.ts';

const CENTRAL = 'PK\x01\x02';

async function streamed(entry: ZipEntry): Promise<Buffer> {
  const blocks: Buffer[] = [];
  for await (const { bytes } of blocksOf(await entry.source())) blocks.push(Buffer.from(bytes));
  return Buffer.concat(blocks);
}

async function unzip(
  content: Uint8Array,
  read = (entry: ZipEntry): Promise<Buffer> => entry.read(),
): Promise<Record<string, string>> {
  return withZip(await sourceWith('a.zip', content), async ({ entries }) => {
    const files: Record<string, string> = {};
    for (const entry of entries) files[entry.name] = String(await read(entry));
    return files;
  });
}

/** Overwrites a field of the last entry in the central directory. */
function patched(zip: Buffer, offset: number, value: number, length = 4): Buffer {
  const copy = Buffer.from(zip);
  copy.writeUIntLE(value, copy.lastIndexOf(CENTRAL) + offset, length);
  return copy;
}

/** Moves the entry count and the directory's position to a Zip64 end record. */
function asZip64(zip: Buffer, count: number): Buffer {
  const endAt = zip.length - 22;
  const records = Buffer.alloc(76);
  records.write('PK\x06\x06');
  records.writeBigUInt64LE(BigInt(count), 32);
  records.writeUInt32LE(zip.indexOf(CENTRAL), 48);
  records.write('PK\x06\x07', 56);
  records.writeUInt32LE(endAt, 64);
  const end = Buffer.from(zip.subarray(endAt)).fill(0xff, 8, 20);
  return Buffer.concat([zip.subarray(0, endAt), records, end]);
}

describe('openZip', () => {
  const files = { 'a.txt': 'one', 'd/b.txt': 'two'.repeat(50) };
  const zip = zipOf(files);

  it.each([
    ['deflated', zip],
    ['stored', zipOf(files, 0)],
    ['Zip64', asZip64(zip, 2)],
    ['gzipped', gzipSync(zip)],
  ])('reads a %s zip whole and as a stream', async (_, content) => {
    expect(isZip(await sourceWith('x', content))).toBe(true);
    expect(await unzip(content)).toEqual(files);
    expect(await unzip(content, streamed)).toEqual(files);
  });

  it('lists files only, with tidy names', async () => {
    const names = zipOf({ '/': '', 'd/': '', 'd\\x': '1', './y': '', 'é/猫': '3' });
    expect(await unzip(patched(names, 8, 0, 2))).toEqual({ 'd/x': '1', y: '', 'é/猫': '3' });
  });

  it('names and gunzips an inner file', async () => {
    const source = await sourceWith('a.zip', zipOf({ 'v1.0/Rows.CSV.gz': gzipSync('x\n1') }));
    expect(await withZip(source, ({ entries }) => entries[0].source())).toMatchObject({
      file: 'a.zip/v1.0/Rows.CSV.gz',
      stem: 'Rows',
      extension: 'csv',
      size: undefined,
      head: Buffer.from('x\n1'),
    });
  });

  it('serves many reads at once, of entries that pack a thousandfold or not at all', async () => {
    const contents = [Buffer.alloc(5e6), Buffer.concat([Buffer.of(0), randomBytes(7e5)])];
    const source = await sourceWith('a.zip', zipOf({ zeros: contents[0], noise: contents[1] }));
    const copies = await withZip(source, ({ entries }) =>
      Promise.all(entries.flatMap((entry) => [entry.read(), streamed(entry), streamed(entry)])),
    );
    const same = copies.map((copy, index) => copy.equals(contents[Math.floor(index / 3)]));
    expect(same).toEqual(Array(6).fill(true));
  });

  it.each([
    ['ends early', zip.subarray(0, -30)],
    ['is encrypted', patched(zip, 8, 1, 2)],
    ['compressed with Deflate64', patched(zip, 10, 9, 2)],
    ['"../x" points outside', zipOf({ '..\\x': '1' })],
    ['"/etc/x" points outside', zipOf({ '/etc/x': '1' })],
    ['overlap', patched(zip, 42, 0)],
    ['claims to unpack', patched(zip, 24, 4e9)],
    ['the limit is 5,000,000', asZip64(zip, 5_000_001)],
    ['does not unpack to the 10 bytes', patched(zip, 24, 10)],
    ['does not unpack to the 200 bytes', patched(zip, 24, 200)],
    ['a.zip/d/b.txt: the zip is damaged: this file fails its checksum', patched(zip, 16, 1)],
  ])('refuses with "%s"', async (message, content) => {
    await expect(unzip(content)).rejects.toThrow(message);
    await expect(unzip(content, streamed)).rejects.toThrow(message);
  });

  it('refuses a declared expansion past the limit', async () => {
    const entries = [...'abcdefghi'].map((name) => [name, Buffer.alloc(4e6)]);
    const bomb = zipOf(Object.fromEntries(entries), 0);
    for (let at = bomb.indexOf(CENTRAL); at >= 0; at = bomb.indexOf(CENTRAL, at + 1)) {
      bomb.writeUInt16LE(8, at + 10);
      bomb.writeUInt32LE(4e9, at + 24);
    }
    await expect(unzip(bomb)).rejects.toThrow('unpacks to 34 GiB, 1,000 times its size');
  });

  it('gives the true content of a damaged zip, or an InputError', async () => {
    const property = fc.asyncProperty(damaged(zip), fc.boolean(), async (content, stream) => {
      const found = await unzip(content, stream ? streamed : undefined).catch((error: unknown) => {
        expect(error).toBeInstanceOf(InputError);
        return {};
      });
      for (const text of Object.values(found)) expect(Object.values(files)).toContain(text);
    });
    await fc.assert(property, { numRuns: 400 });
  });
});
