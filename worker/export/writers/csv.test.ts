import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { valuesOf } from '../../formats/files.fixture.ts';
import { readTable } from '../../formats/read.ts';
import { everyKind, exported, selection, texts } from '../subset/exportable.fixture.ts';
import { isFormula } from './csv.ts';

test('a subset reads back with its values', async () => {
  const { path } = await exported(selection(everyKind(), [0, 2]), 'subset', 'csv');
  expect(valuesOf(await readTable(path, { job: new Job() }))).toMatchObject({
    count: [1, 3],
    price: [0.1, NaN],
    note: ['a, "b"\nc', null],
    big: ['9007199254740993', '0'],
    'meta.source': ['web', null],
    vector: [Math.fround(0.1), -2, NaN, NaN],
    pixels: [0, 1, 2, 3, 8, 9, 10, 255],
  });
});

test('formulas are told from numbers', () => {
  const formulas = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\tx', '\rx', ' =1', "-1+cmd|' /C'!A0"];
  const others = ['-1', '-1.5e-7', '-0,5', ' -3 ', '+4', '-5%', '-inf', '-', 'a=b', ''];
  expect([...formulas, ...others].filter(isFormula)).toEqual(formulas);
});

test('formulas stay text, in the header too, with one warning', async () => {
  const source = selection([texts('=h', ['=a,b', '-3'])]);
  const { text, warnings } = await exported(source, 'subset', 'csv');
  expect(text).toBe(`'=h\n"'=a,b"\n-3\n`);
  expect(warnings).toEqual([expect.stringContaining('2 cells')]);
});
