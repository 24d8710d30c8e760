import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { damaged, expectTablesOrRefusal } from '../arrays/arrays.fixture.ts';
import { read, valuesOf } from '../files.fixture.ts';

const text = String.raw`% it's a comment
@RELATION 'a test'
@ATTRIBUTE 'petal width' REAL % in cm
@attribute note string
@attribute seen date "dd/MM/yyyy"
@attribute class{café, 'a, b', "?"}

@DATA
1.5, 'it\'s 5%,\tok', 31/01/2024, café % don't read this
% between rows
?,O'Neil,?,'?'
-2e1 "two words" 01/02/2024 'a, b'
{1 'x, y', 2 02/02/2024}
{0 7, 3 ?}, {0.5}
`;

const header = '@relation r\n@attribute x numeric\n@attribute y {0,1}\n@data\n';

describe('readArff', () => {
  it.each([
    ['a.arff', text],
    ['a.txt.gz', gzipSync(text)],
    ['a.txt', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('reads dense and sparse rows from %s', async (name, content) => {
    const table = await read(name, content);
    expect(valuesOf(table)).toEqual({
      'petal width': [1.5, NaN, -20, 0, 7],
      note: ["it's 5%,\tok", "O'Neil", 'two words', 'x, y', null],
      seen: ['2024-01-31', null, '2024-02-01', '2024-02-02', null],
      class: ['café', '?', 'a, b', 'café', null],
    });
    expect(table.columns[2]).toMatchObject({ spells: 'time' });
    expect(table.warnings).toEqual([`${name}: the weights at the ends of rows were not read.`]);
  });

  it('keeps classes that look like numbers as text', async () => {
    expect(valuesOf(await read('a.arff', `${header}1,1\n`))).toEqual({ x: [1], y: ['1'] });
  });

  it('rounds no large integer in a wide table', async () => {
    const wide = `@relation r\n${'@attribute x real\n'.repeat(40)}@data\n{1 123456789}\n`;
    expect(valuesOf(await read('a.arff', wide))).toMatchObject({ x: [0], 'x.1': [123456789] });
  });

  it.each([
    [`${header}1,0\n1,0,1`, 'a.arff, line 6: the row has 3 values, but the header declares 2'],
    [`${header}one,0`, 'line 5: "x" is numeric, but holds "one".'],
    [`${header}1,2`, 'line 5: "2" is not among the values declared for "y": "0", "1".'],
    [`${header}1,'0`, 'line 5: the quote in "\'0" is never closed.'],
    [`${header}{2 1}`, 'line 5: expected an index from 0 to 1'],
    [header, 'no rows below the @data line'],
    ['@relation r\n@attribute bag relational\n', 'line 2: "bag" is relational'],
    [`${'@attribute x string\n'.repeat(10_001)}@data\n${'{}\n'.repeat(10_000)}`, 'too many'],
  ])('refuses case %#', async (content, message) => {
    await expect(read('a.arff', content)).rejects.toThrow(message);
  });

  it('survives damage', () => expectTablesOrRefusal('a.arff', damaged(text)));
});
