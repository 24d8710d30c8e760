import { expect, test } from 'vitest';
import { brushBounds } from './brush-bounds.ts';

test('the bounds are short, and open where they shut nothing out', () => {
  const values = Float32Array.of(0.1234, 0.2871, NaN, 0.5532, 0.9);
  expect(brushBounds(values, { low: 0.281234, high: 0.60001 })).toEqual([0.2, 0.7]);
  expect(brushBounds(values, { low: -3, high: 0.3 })).toEqual([null, 0.4]);
  expect(brushBounds(values, { low: 0.6, high: 0.7 })).toBeNull();
});

test('they hold the same rows for a column of doubles as for its float32 copy', () => {
  const doubles = Array.from({ length: 4000 }, (_, at) => Math.round(3e4 * Math.sin(at)) / 1e4);
  const values = Float32Array.from(doubles);
  for (let at = 0; at < 50; at++) {
    const [low, high] = [values[at], values[at + 7]].sort((a, b) => a - b);
    const [from, to] = brushBounds(values, { low, high });
    expect(doubles.map((value) => value >= (from ?? -9) && value <= (to ?? 9))).toEqual(
      Array.from(values, (value) => value >= low && value <= high),
    );
  }
});
