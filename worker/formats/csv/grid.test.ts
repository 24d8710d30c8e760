import { describe, expect, it } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';

const clean = { pet: ['cat', 'dog'], x: [1.5, -2.25], n: [3, 4] };

describe('layouts', () => {
  it.each([
    'pet,x,n\ncat,1.5,3\ndog,-2.25,4',
    'pet,x,n\r\ncat,1.5,3\rdog,-2.25,4\r\r\n',
    'pet;x;n\ncat;1,5;3\ndog;−2,25;4\n',
    'pet\tx\tn\ncat\t1.5\t3\ndog\t-2.25\t4\n',
    'pet | x | n\ncat | 1.5 | 3\ndog | -2.25 | 4\n',
    '  pet    x \t n\n  cat  1.5 3 \n  dog -2.25 4\n',
    '# pet x n\ncat 1.5e+00 3.0e+00\ndog -2.25e+00 4.0e+00\n',
    '# made today\n# pet,x,n\ncat,1.5,3\ndog,-2.25,4\n',
    '# one, two, three\n#four\npet,x,n\ncat,1.5,3\ndog,-2.25,4\n',
    'sep=;\npet;x;n\ncat;1.5;3\ndog;-2.25;4\n',
    '"pet";"x";"n"\n"cat";"1.5";"3"\n"dog";"-2.25";"4"\n',
    '"pet", "x", "n"\n"cat", "1.5", "3"\n"dog", "-2.25", "4"\n',
    '\n\npet,x,n\n\ncat,1.5,3\n  \ndog,-2.25,4\n\n',
    'pet,x,n,,\ncat,1.5,3,,\ndog,-2.25,4\n,,,,\n,,,,\n',
    'pet,x,n\ncat,1.5,3,\ndog,-2.25,4,\n',
    '```csv\npet,x,n\ncat,1.5,3\ndog,-2.25,4\n```\n',
  ])('reads %j as the clean file', async (content) => {
    const table = await read('a.csv', content);
    expect(valuesOf(table)).toEqual(clean);
    expect(table).toMatchObject({ rowCount: 2, named: true, warnings: [] });
  });

  it.each([
    'My pets\n',
    'Pets, by weight\n\n',
    'My pets,,\n,,\n',
    'Exported,today\nBy,Ann\n\n',
    'Animal,Measures,\n',
  ])('skips the title %j and says so', async (title) => {
    const table = await read('a.csv', `${title}pet,x,n\ncat,1.5,3\ndog,-2.25,4\n`);
    expect(valuesOf(table)).toEqual(clean);
    expect(table.warnings).toEqual([expect.stringContaining('the table starts on line')]);
  });

  it('counts a row of bare separators, as pandas does', async () => {
    const content = 'a,b\n1,x\n,\n2,y\n,\n,\n';
    expect(valuesOf(await read('a.csv', content))).toEqual({ a: [1, NaN, 2], b: ['x', null, 'y'] });
    expect(valuesOf(await read('a.csv', content, { expectedRows: 4 })).a).toEqual([1, NaN, 2, NaN]);
  });

  it('splits at tabs rather than inside a list of numbers', async () => {
    const table = await read('a.tsv', 'a\t[1, 2, 3]\na\t[4, 5, 6]\n');
    expect(valuesOf(table)['column 2']).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('keeps a row of totals, and points it out', async () => {
    const table = await read('a.csv', 'pet,n\ncat,1\ndog,2\nTotal,3\n');
    expect(valuesOf(table).n).toEqual([1, 2, 3]);
    expect(table.warnings).toEqual([expect.stringContaining('line 4 looks like a row of totals')]);
  });

  it('keeps rows that start with #', async () => {
    const table = await read('a.csv', '#,colour\n#f00,red\n# 2,blue\n');
    expect(valuesOf(table)).toEqual({ '#': ['#f00', '# 2'], colour: ['red', 'blue'] });
  });

  it('reads quoted separators, quotes and line ends', async () => {
    const table = await read('a.csv', 'n, text\n1, "a, b"\n2, "say ""hi""\n\nthen go"\n');
    expect(valuesOf(table)).toEqual({ n: [1, 2], text: ['a, b', 'say "hi"\n\nthen go'] });
  });

  it('reads a tab-separated file that was written without quoting', async () => {
    const table = await read('a.tsv', 'text\tn\n"Up" is good\t1\n"so\t2\n');
    expect(valuesOf(table).text).toEqual(['"Up" is good', '"so']);
    expect(table.warnings[0]).toContain('line 2');
  });
});

describe('faults', () => {
  it.each([
    ['a,b\n"x\ny",1\n\nz,2,3\n', 'line 5: the row has 3 fields, but the header on line 1 has 2'],
    ['a,b,c\n1,2,3\n4,5\n', 'line 3: the row has 2 fields'],
    ['a,b\n1,2,3\n4,5,6\n', 'line 2: the row has 3 fields'],
    ['a,b\n1\n2\n3\n', 'line 2: the row has 1 field,'],
    ['1,2\n3,4,5\n6,7,8\n', 'line 2: the row has 3 fields, but line 1 has 2'],
    ['a,b\n1,x\n2,"y\n3,z\n', 'line 3: a quote opens here and is never closed'],
    ['"a,b\n1,x\n', 'line 1: a quote opens here'],
    ['a,b\n1,"x\n2,"y"\n', 'line 2: a quote opens here'],
    ['a,b\n', 'no rows below the header'],
  ])('explains %j', async (content, message) => {
    await expect(read('a.csv', content)).rejects.toThrow(message);
  });

  it('counts physical lines far into the file', async () => {
    const rows = `a,b\n${'"x\ny",1\n'.repeat(100_000)}`;
    await expect(read('a.csv', `${rows}z\n`)).rejects.toThrow('a.csv, line 200,002:');
    await expect(read('a.csv', `${rows}z,"1\n`)).rejects.toThrow('a.csv, line 200,002:');
  });
});
