import { expect, test } from 'vitest';
import { parseNumber } from './typed-number.ts';

test.each([
  ['1,000', 1000],
  [' -12,345,678.5 ', -12_345_678.5],
  ['1.234,5', 1234.5],
  ['1.234.567', 1_234_567],
  ['1\u202f500', 1500],
  ['1.500', 1.5],
  ['2,5', 2.5],
  ['0,125', 0.125],
  ['1234,567', 1234.567],
  ['−3', -3],
  ['1e-3', 0.001],
])('%j is %d', (text, value) => expect(parseNumber(text)).toBe(value));

test.each(['', ' ', '1,2,3', '1,000,5', '0x10', 'Infinity', '5 apples'])(
  '%j is no number',
  (text) => expect(parseNumber(text)).toBeNaN(),
);

test('where thousands are out of range, a comma is a decimal mark', () => {
  expect(parseNumber('1,250', 100)).toBe(1.25);
});
