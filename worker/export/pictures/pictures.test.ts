import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { InputError } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import type { ImageColumn } from '../../formats/table.ts';
import { writeExport } from '../subset/export.ts';
import { emptyFolder, exported, selection, texts, vectors } from '../subset/exportable.fixture.ts';
import type { Exportable } from '../subset/exportable.ts';

const pngOf = (row: number): Promise<Buffer> =>
  sharp(Buffer.alloc(3, row), { raw: { width: 1, height: 1, channels: 3 } })
    .png()
    .toBuffer();

function pictureSet(rows: [string | null, string | null][], read = pngOf): Exportable {
  const values = rows.map(([path]) => path);
  const pictures: ImageColumn = {
    kind: 'image',
    name: 'image',
    values,
    read,
    stamp: async () => '',
  };
  const className = (row: number) => rows[row][1];
  return selection([pictures], undefined, { pictures, className, labelColumn: texts('label', []) });
}

test('a folder and a zip hold the same bytes under safe names', async () => {
  const cases: [path: string | null, label: string | null, name: string][] = [
    ['train/cat/1.png', 'cat', 'train/cat/1.png'],
    ['./train/dog/1.png', 'dog', 'train/dog/1.png'],
    ['train\\dog\\1.PNG', 'dog', 'train/dog/1-2.PNG'],
    ['../../up.png', 'cat', 'cat/up.png'],
    ['/photos/up.png', 'cat', 'cat/up-2.png'],
    ['C:\\photos\\nul.png', '..', '__/_nul.png'],
    [null, '../x', '.._x/6.png'],
    [null, null, 'unlabelled/7.png'],
    ['metadata.csv', 'cat', 'metadata.csv.png'],
    ['=1.png', 'cat', '=1.png'],
  ];
  const source = pictureSet(cases.map(([path, label]) => [path, label]));
  const zipped = unzipSync((await exported(source, 'pictures', 'zip')).bytes);
  const { path } = await exported(source, 'pictures', 'folder');
  const copied = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(join(path, name)).isFile(),
  );
  expect(Object.keys(zipped)).toEqual([...cases.map(([, , name]) => name), 'metadata.csv']);
  expect(copied).toHaveLength(cases.length + 1);
  for (const [row, [, , name]] of cases.entries()) {
    expect(readFileSync(join(path, name))).toEqual(await pngOf(row));
    expect(Buffer.from(zipped[name])).toEqual(await pngOf(row));
  }
  const lines = readFileSync(join(path, 'metadata.csv'), 'utf8').split('\n');
  expect(lines.slice(0, 2)).toEqual(['file_name,index,label', 'train/cat/1.png,0,cat']);
  expect(lines.at(-2)).toBe('./=1.png,9,cat');
});

test('what is no picture is left out with one warning', async () => {
  const read = async (row: number) => {
    if (row === 0) throw new InputError('there is no such file');
    return [Buffer.from('private notes'), Buffer.from('GIF89a notes'), await pngOf(row)][row - 1];
  };
  const source = pictureSet(
    [0, 1, 2, 3].map((row) => [`${row}.png`, 'cat']),
    read,
  );
  const path = emptyFolder();
  const choice = { content: 'pictures', format: 'folder', side: 'kept' } as const;
  expect(await writeExport(source, choice, path, new Job())).toEqual([
    expect.stringMatching(/3 unreadable pictures: row 0 \(there is no such file\), row 1 \(not a/),
  ]);
  expect(readdirSync(path).sort()).toEqual(['3.png', 'metadata.csv']);
  expect(readFileSync(join(path, 'metadata.csv'), 'utf8')).toMatch(/label\n3.png,3,cat\n$/);
});

test.each([
  ['grey bytes', [8, 8], new Uint8Array(64).fill(7), [7, 7, 7]],
  ['planes of floats', [3, 8, 8], new Float32Array(192).fill(0.2, 64).fill(1, 128), [0, 51, 255]],
])('%s become a PNG', async (_, shape, values, colour) => {
  const pictures = vectors('pixels', shape, values);
  const { path } = await exported(selection([pictures], [0], { pictures }), 'pictures', 'folder');
  const pixels = await sharp(join(path, '0.png')).raw().toBuffer();
  expect([...pixels]).toEqual(new Array(64).fill(colour).flat());
});
