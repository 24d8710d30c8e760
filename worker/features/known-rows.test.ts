import { expect, test } from 'vitest';
import { DiskCache } from '../compute/disk-cache.ts';
import { emptyFolder } from '../export/subset/exportable.fixture.ts';
import { KnownRows } from './known-rows.ts';

test('a source that has grown and been sorted again has only its new rows encoded', async () => {
  const [disk, encoded] = [new DiskCache(emptyFolder()), []];
  async function embed(key, texts) {
    const known = new KnownRows(disk, 'encoder', async () => (row) => texts[row]);
    const stored = await known.chunk(key, [...texts.keys()], async (rows) => {
      encoded.push(rows.map((row) => texts[row]));
      const values = Float32Array.from(rows.flatMap((row) => [Number(texts[row]), 0]));
      return {
        width: 2,
        values,
        faults: rows.flatMap((row, at) => (texts[row] === 'bad' ? [[at, 'no number']] : [])),
      };
    });
    await disk.write(key, stored);
    await known.save();
    return stored;
  }
  await embed('first', ['1', '2', 'bad', '3']);
  const { values, faults } = await embed('second', ['3', '4', '1', 'bad']);
  expect(encoded[1]).toEqual(['4', 'bad']);
  expect([[...values], faults]).toEqual([[3, 0, 4, 0, 1, 0, NaN, 0], [[3, 'no number']]]);
});
