import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { npyOf, open, png, tableOf, writeFiles } from '../../curation.fixture.ts';

const folders = [
  'year=2024/label=a%2Fb c',
  'year=2024/label=__HIVE_DEFAULT_PARTITION__',
  'year=2025/label=007',
];
const partitioned = (name, contentOf) =>
  Object.fromEntries(folders.map((folder, at) => [`set/${folder}/${name}`, contentOf(at)]));
const csv = partitioned('part-0.csv', (at) => `p,q\n${at}.50,1\n`);
const jsonl = partitioned('000000_0', (at) => `{"p":${at}.50,"q":1}\n{"p":9,"q":2}\n`);

test.each([
  ['CSV', csv, 1],
  ['JSON Lines without an extension', jsonl, 2],
  ['CSV without a header', partitioned('data.csv', (at) => `${at}.5,1.5\n`), 1],
  ['arrays', partitioned('x.npy', (at) => npyOf([[at, 1]])), 1],
])('the keys of folders of %s are columns', async (_name, files, each) => {
  const { cells, roles } = await tableOf(writeFiles(files));
  const rows = cells.year.map((year, row) => `${year} ${cells.label[row]}`);
  expect(rows.sort()).toEqual(
    ['2024 ', '2024 a/b c', '2025 007'].flatMap((row) => Array(each).fill(row)),
  );
  expect(roles.label).toBe('label');
});

test.each([
  ['out.csv', csv, 'p,q,year,label\n', '\n2.50,1,2025,007\n'],
  ['out.jsonl', jsonl, '{"p":', '\n{"p":2.50,"q":1,"year":2025,"label":"007"}\n'],
])('%s has the keys, beside the cells as they were spelled', async (name, files, start, line) => {
  const curation = await open(files, { labelled: false });
  const { id } = await curation.select({ method: 'random', budget: { percent: 100 } });
  const path = join(dirname(writeFiles({ a: '' })[0]), name);
  await curation.exportResult({
    result: id,
    content: 'subset',
    format: name.slice(4),
    path,
  });
  const written = readFileSync(path, 'utf8').replaceAll('\r', '');
  expect(written.startsWith(start)).toBe(true);
  expect(written).toContain(line);
});

test('a key is not the label for standing last, and one that the file holds is not doubled', async () => {
  const rows = (day) => `p,day,kind\n${'D.5,D,a\n1.5,D,b\n'.repeat(5).replaceAll('D', day)}`;
  const files = { 'set/day=1/site=x/a.csv': rows(1), 'set/day=2/site=y/a.csv': rows(2) };
  expect((await tableOf(writeFiles(files))).roles).toEqual({
    p: 'features',
    day: 'features',
    kind: 'label',
    site: 'features',
  });
});

test('a fault names the partition', async () => {
  const files = { 'set/k=1/a.csv': 'p,q\n1,2\n', 'set/k=2/a.csv': 'p,q\n1,2\n1,2\n1,2,3\n' };
  await expect(tableOf(writeFiles(files))).rejects.toThrow('k=2: a.csv, line 4');
});

test('pictures in label=cat are cats', async () => {
  const files = { 'set/label=cat/1.png': await png(1), 'set/label=dog/1.png': await png(2) };
  expect((await tableOf(writeFiles(files))).cells.label).toEqual(['cat', 'dog']);
});
