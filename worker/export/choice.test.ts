import { expect, test } from 'vitest';
import { choiceFor } from './choice.ts';

test.each([
  [undefined, undefined, 'indices', 'txt'],
  ['/dev/stdout', undefined, 'indices', 'txt'],
  ['kept.CSV', undefined, 'indices', 'csv'],
  ['kept.parquet', undefined, 'subset', 'parquet'],
  ['kept.zip', undefined, 'pictures', 'zip'],
  ['kept/', undefined, 'pictures', 'folder'],
  ['kept-0.1', 'pictures', 'pictures', 'folder'],
  [undefined, 'table', 'table', 'csv'],
  ['kept.json', 'ids', 'ids', 'json'],
] as const)('%s with content %s is %s as %s', (path, asked, content, format) => {
  expect(choiceFor(path, asked)).toEqual({ content, format });
});

test('a mismatch lists what fits', () => {
  expect(() => choiceFor('a.npz', 'table')).toThrow('Use one of .csv, .jsonl, .parquet, .arrow.');
  expect(() => choiceFor('a.csv', 'pictures')).toThrow('Use one of a folder, .zip.');
  expect(() => choiceFor('a.pdf', undefined)).toThrow('cannot write .pdf files');
});
