import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { npyOf, open, png, tableOf, writeFiles } from '../../curation.fixture.ts';

const picture = await png(200);
const filesNamed = (...names) => Object.fromEntries(names.map((name) => [name, picture]));
const read = (files) => tableOf(writeFiles(files));

const classFolders = filesNamed(
  'p/b/2.png',
  'p/b/10.png',
  'p/b/A/0.png',
  'p/b/Z.png',
  'p/Z/1.png',
  'p/a/1.PNG',
  'p/b/._2.png',
  'p/a/0.gif',
);

test.each([
  ['folder', classFolders],
  ['zip', { 'p.zip': zipSync({ ...classFolders, '__MACOSX/p/x.png': picture }) }],
])("a %s of classes is in ImageFolder's order", async (_name, files) => {
  const { cells, warnings } = await read(files);
  expect(cells.image).toEqual([
    'Z/1.png',
    'a/1.PNG',
    'b/10.png',
    'b/2.png',
    'b/Z.png',
    'b/A/0.png',
    'a/0.gif',
  ]);
  expect(cells.label.join('')).toBe('Zabbbba');
  expect(warnings).toEqual([expect.stringContaining('would pass over 1 picture')]);
});

test('train and test folders are splits, and training rows come first', async () => {
  const { cells } = await read(
    filesNamed(
      'p/test/1.png',
      'p/train/dog/1.png',
      'p/train/cat/1.png',
      'p/val/dog/1.png',
      'p/val/cat/1.png',
    ),
  );
  expect(cells.split).toEqual(['train', 'train', 'validation', 'validation', 'test']);
  expect(cells.label).toEqual(['cat', 'dog', 'cat', 'dog', '']);
});

test('a split with a single class folder keeps its label', async () => {
  const { cells } = await read(
    filesNamed('p/test/dog/1.png', 'p/train/dog/1.png', 'p/train/cat/1.png'),
  );
  expect(cells.label).toEqual(['cat', 'dog', 'dog']);
});

test('a flat folder takes its rows from its metadata table', async () => {
  const { cells, warnings } = await read({
    ...filesNamed('p/images/a.png', 'p/images/b.png', 'p/images/spare.png'),
    'p/metadata.csv': 'file_name,label\nb.png,dog\nimages\\a.png,cat\n',
  });
  expect(cells).toEqual({ file_name: ['images/b.png', 'images/a.png'], label: ['dog', 'cat'] });
  expect(warnings).toEqual([
    expect.stringContaining('does not name 1 picture, such as images/spare.png'),
  ]);
});

test('each split can have a metadata table, with the same file names', async () => {
  const { cells } = await read({
    ...filesNamed('p/train/1.png', 'p/test/1.png'),
    'p/train/metadata.jsonl': '{"file_name":"1.png","label":"a"}\n',
    'p/test/metadata.jsonl': '{"file_name":"1.png","label":"b"}\n',
  });
  expect(cells).toEqual({
    file_name: ['train/1.png', 'test/1.png'],
    label: ['a', 'b'],
    split: ['train', 'test'],
  });
});

test('ids without an extension name pictures too', async () => {
  const { cells, roles } = await read({
    ...filesNamed('train/7.png', 'train/8.png'),
    'labels.csv': 'id,label\n8,dog\n7,cat\n',
  });
  expect(cells.image).toEqual(['8.png', '7.png']);
  expect(roles).toEqual({ id: 'id', image: 'image', label: 'label' });
});

test("a table beside class folders adds its columns, in the folders' order", async () => {
  const { cells } = await read({
    ...filesNamed('p/a/1.png', 'p/b/1.png'),
    'p/notes.csv': 'path,loss\nb/1.png,0.5\na/1.png,0.25\n',
  });
  expect(cells).toMatchObject({ label: ['a', 'b'], loss: ['0.25', '0.5'] });
});

test('vectors go with pictures by position, which are then only shown', async () => {
  const curation = await open({
    ...filesNamed('p/a/1.png', 'p/b/1.png'),
    'x.npy': npyOf([
      [1, 2, 3],
      [4, 5, 6.5],
    ]),
  });
  expect(curation.summary).toMatchObject({ dimensions: 3, hasPictures: true, label: 'label' });
  await expect(
    open({ ...filesNamed('p/a/1.png', 'p/b/1.png'), 'x.npy': npyOf([[1, 2.5]]) }),
  ).rejects.toThrow(/x.npy has 1 row, but p has 2/);
});

test('a broken or missing picture marks its row, and shifts no other', async () => {
  const [table] = writeFiles({
    'list.csv':
      'path,label\nimg/a.png,x\nimg/broken.png,x\nimg/gone.png,y\nimg/b.png,y\nimg/c.png,y\n',
    'img/a.png': picture,
    'img/broken.png': picture.subarray(0, 40),
    'img/b.png': await png(0, 0, 200),
    'img/c.png': await png(195),
  });
  const { openDataset } = await import('../../curation.ts');
  const curation = await openDataset(table, { threads: 0, cache: false });
  expect(curation.summary.excluded).toEqual([
    { row: 1, reason: expect.stringContaining('img/broken.png: ') },
    { row: 2, reason: 'img/gone.png: there is no such file' },
  ]);
  const [values, width] = [curation.embedding(), curation.summary.dimensions];
  expect([0, 1, 2, 3].map((row) => Number.isNaN(values[row * width]))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(curation.neighbours(0).map(({ row }) => row)).toEqual([4, 3]);
  expect((await curation.rows([0, 1])).map((row) => row.picture !== null)).toEqual([true, false]);
});

test('a table whose pictures are nowhere says so, as does an empty folder', async () => {
  await expect(open({ 'a.csv': 'path,label\n1.jpg,x\n2.jpg,y\n3.jpg,y\n' })).rejects.toThrow(
    /a.csv: the pictures named in path.*not found/,
  );
  await expect(open({ 'p/notes.md': 'hello' })).rejects.toThrow(
    'p: there are no pictures and no data files in it.',
  );
});
