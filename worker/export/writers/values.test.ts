import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortened } from './values.ts';

test('a float32 is shortened to what was typed', () => {
  const typed = [0.1, -3.14159, 1e-30, 123456.7];
  expect(typed.map(Math.fround).map(shortened)).toEqual(typed);
});

test('shortening never changes a float32', () => {
  const unchanged = fc.property(fc.float(), (value) => {
    expect(Math.fround(shortened(value))).toBe(value);
  });
  fc.assert(unchanged, { seed: 1, numRuns: 2000 });
});
