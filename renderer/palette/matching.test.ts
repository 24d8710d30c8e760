import { expect, test } from 'vitest';
import { matching } from './matching.ts';

const entries = [
  { title: 'Select with k-center', group: 'Methods' },
  { title: 'Go to Select', group: 'Screens' },
  { title: 'Save as SVG: Map', group: 'Plots' },
  { title: 'Label as Café (C++)', group: 'This screen' },
];
const found = (typed) => matching(entries, typed).map((entry) => entries.indexOf(entry));

test('every word must occur, in any order, case or accent, in the title or the group', () => {
  expect(found(' ')).toEqual([0, 1, 2, 3]);
  expect(found('svg PLOT')).toEqual([2]);
  expect(found('cafe (c++')).toEqual([3]);
  expect(found('select map')).toEqual([]);
});

test('the start of a word beats its middle, and then a short title a long one', () => {
  expect(found('select')).toEqual([1, 0]);
  expect(found('c').slice(0, 3)).toEqual([3, 0, 1]);
});
