import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';
import { damaged, expectTablesOrRefusal, sourceWith } from './arrays.fixture.ts';
import { isLibsvm } from './libsvm.ts';

describe('readLibsvm', () => {
  const text = '# made here\n+1 1:0.5 3:2 # first\n\n-1\n2.5\t2:-1e2 1:4 \n';

  it.each([
    ['a9a', text],
    ['a.txt.gz', gzipSync(text)],
    ['a.txt', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('reads %s by its content', async (name, content) => {
    expect(valuesOf(await read(name, content))).toEqual({
      label: [1, -1, 2.5],
      features: [0.5, 0, 2, 0, 0, 0, 4, -100, 0],
    });
  });

  it('counts from 0 if any row does, and keeps query ids', async () => {
    expect(valuesOf(await read('a', '3 qid:7 1:5\n1 qid:8 0:2\n'))).toEqual({
      label: [3, 1],
      qid: [7, 8],
      features: [0, 5, 2, 0],
    });
  });

  it('reads sets of labels as text', async () => {
    const table = await read('a', '1,2 1:1\n 1:2\n3 1:3\n');
    expect(valuesOf(table)).toEqual({ label: ['1,2', null, '3'], features: [1, 2, 3] });
    expect(table.columns[0].delimiter).toBe(',');
  });

  it('recognises a first line that is longer than the head', async () => {
    const pairs = Array.from({ length: 20_000 }, (_, index) => `${index + 1}:${index}`);
    const { features } = valuesOf(await read('a', `1 ${pairs.join(' ')}\n`));
    expect([features.length, features.at(-1)]).toEqual([20_000, 19_999]);
  });

  it.each([
    ['a.txt', '1 2 3\n'],
    ['a.txt', '1\t12:30\n2\t9:15\n'],
    ['a.txt', 'id\tratio\n1\t16:9\n2\t4:3\n'],
    ['a.tsv', '1\t16:9\n2\t4:3\n'],
  ])('leaves the table %s %j alone', async (name, content) => {
    expect(isLibsvm(await sourceWith(name, content))).toBe(false);
  });

  it.each([
    ['1 2:x', 'a, line 3: expected index:value, such as 3:0.5, but found "2:x".'],
    ['cat 2:1', 'a, line 3: the label "cat" is not a number.'],
    ['1 2:1 2:3', 'a, line 3: index 2 appears twice.'],
    ['1 999999999:1', '3 rows of 999,999,999 columns are too many'],
  ])('refuses %s', async (line, message) => {
    await expect(read('a', `1 1:1\n0 1:2\n${line}\n`)).rejects.toThrow(message);
  });

  it('survives damage', () => expectTablesOrRefusal('a.svm', damaged(text)));
});
