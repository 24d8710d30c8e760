import { expect, test } from 'vitest';
import { positions } from '../../compute/order.ts';
import { sliceNumbers, sliceTexts } from './slicing.ts';

const filled = ({ names, sizes }) =>
  names.flatMap((name, at) => (sizes[at] ? [[name, sizes[at]]] : []));

test('numbers fall into quantile ranges, with the missing ones apart', () => {
  expect(filled(sliceNumbers(positions(110), (row) => (row < 100 ? row : NaN), 4))).toEqual([
    ['0 to 24', 25],
    ['25 to 49', 25],
    ['50 to 74', 25],
    ['75 to 99', 25],
    ['(missing)', 10],
  ]);
});

test('a common number is never parted, and a few numbers are categories', () => {
  expect(filled(sliceNumbers(positions(100), (row) => Math.max(0, row - 79), 4))).toEqual([
    ['0', 80],
    ['1 to 20', 20],
  ]);
  expect(sliceNumbers(positions(100), (row) => row % 3, 2)).toMatchObject({
    names: ['0', '1', '2', '(missing)'],
    isRanges: false,
  });
});

test('close numbers get the digits that tell their ranges apart', () => {
  const { names } = sliceNumbers(positions(100), (row) => 51.5 + row / 10_000, 2);
  expect(new Set(names).size).toBe(3);
});

test('dates fall into ranges, and texts that do not repeat into none', () => {
  const day = (row) => `2024-03-${String(row + 1).padStart(2, '0')}T23:30:00`;
  expect(filled(sliceTexts(positions(30), day, 2))).toEqual([
    ['2024-03-01 to 2024-03-15', 15],
    ['2024-03-16 to 2024-03-30', 15],
  ]);
  expect(sliceTexts(positions(30), (row) => `order ${row}`, 2)).toBeUndefined();
});
