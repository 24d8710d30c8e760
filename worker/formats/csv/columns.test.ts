import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';

const csvOf = (cells: string[]) => `x;n\n${cells.map((cell) => `${cell};1\n`).join('')}`;
const repeated = (cell: string, count: number): string[] => Array(count).fill(cell);

describe('types', () => {
  it.each([
    [
      ['+1', '.5', '5.', '1E3', '−2', '-inf'],
      [1, 0.5, 5, 1000, -2, -Infinity],
    ],
    [
      ['1', '', 'NA', 'None', '?', 'nan'],
      [1, NaN, NaN, NaN, NaN, NaN],
    ],
    [
      ['1,234.5', '1,234', '1,234,567', '12,34,567'],
      [1234.5, 1234, 1234567, 1234567],
    ],
    [
      ['1.234,5', '1.234', '1,5e-3'],
      [1234.5, 1234, 0.0015],
    ],
    [
      ["1'234", '1\u202f234,5'],
      [1234, 1234.5],
    ],
    [
      ['None', 'none', 'NA', '-', 'mild'],
      ['None', 'none', null, '-', 'mild'],
    ],
    [
      ['12', '007'],
      ['12', '007'],
    ],
    [
      ['1', '9007199254740993'],
      ['1', '9007199254740993'],
    ],
    [
      ['0x10', '0b1'],
      ['0x10', '0b1'],
    ],
    [
      ['e\u0301', ' é '],
      ['é', 'é'],
    ],
    [
      ['$1,200.50', '($2.50)', '2.5-', '１２', '5 %'],
      [1200.5, -2.5, -2.5, 12, 5],
    ],
    [
      ['(1)', '(2)'],
      ['(1)', '(2)'],
    ],
  ])('reads %j', async (cells, values) => {
    const table = await read('a.csv', csvOf(cells));
    expect(valuesOf(table).x).toEqual(values);
    expect(table.warnings).toEqual([]);
  });

  it('gives every double back exactly', async () => {
    const spelled = fc.oneof(
      fc.double({ noNaN: true }).map((value) => value.toExponential()),
      fc
        .tuple(fc.double({ min: -1e6, max: 1e6, noNaN: true }), fc.integer({ min: 1, max: 18 }))
        .map(([value, places]) => value.toFixed(places)),
    );
    const cells = fc.sample(spelled, 5000);
    expect(valuesOf(await read('a.csv', csvOf(cells))).x).toEqual(cells.map(Number));
  });

  it('keeps a few stray words beside the numbers, even when they come first', async () => {
    const table = await read('a.csv', csvOf([...repeated('pending', 30), ...repeated('2', 1000)]));
    expect(table.columns[0]).toMatchObject({
      strays: new Map(repeated('pending', 30).entries()),
      values: new Float64Array(1030).fill(2).fill(NaN, 0, 30),
    });
  });

  it('keeps the spelling of a column that turns to text late', async () => {
    const cells = [...repeated('1.50', 60_000), ...repeated('word', 20_000)];
    expect(valuesOf(await read('a.csv', csvOf(cells))).x).toEqual(cells);
  });

  it('stores a wide table as float32, except for large integers', async () => {
    const table = await read('a.csv', `${repeated('0.1', 40).join()},16777217\n`.repeat(2));
    expect(table.columns[0].values).toEqual(Float32Array.of(0.1, 0.1));
    expect(table.columns[40].values).toEqual(Float64Array.of(16777217, 16777217));
  });
});

describe('decimal marks', () => {
  it.each([
    ['x;n\n1.234;1\n', 1.234, '--decimal ","'],
    ['x;n\n1,234;1\n', 1.234, '--decimal "."'],
    ['x,n\n"1,234",1\n', 1234, '--decimal ","'],
    ['x,n\n"1,5",1\n', 1.5, '--decimal "."'],
  ])('warns about %j', async (content, value, flag) => {
    const table = await read('a.csv', content);
    expect(valuesOf(table).x).toEqual([value]);
    expect(table.warnings).toEqual([expect.stringContaining(flag)]);
  });

  it('takes the option without a warning', async () => {
    const table = await read('a.csv', 'x;n\n1.234;1\n', { decimal: ',' });
    expect(valuesOf(table).x).toEqual([1234]);
    expect(table.warnings).toEqual([]);
  });

  it('takes proof from another column, however late', async () => {
    const table = await read('a.csv', `${csvOf(repeated('1.234', 500))}2;0,5\n`);
    expect(valuesOf(table).x[0]).toBe(1234);
    expect(table.warnings).toEqual([]);
  });
});
