import { expect, test } from 'vitest';
import { vectors } from '../../export/subset/exportable.fixture.ts';
import { pixelsOf } from './pixels.ts';

test.each([
  [
    [0.2, 1],
    [51, 255],
  ],
  [
    [1, 200.4],
    [1, 200],
  ],
  [
    [-1, 0, 3, NaN],
    [0, 64, 255, 0],
  ],
])('plain pictures of %j keep their order of brightness', (shades, bytes) => {
  const values = Float32Array.from(shades.flatMap((shade) => new Array(64).fill(shade)));
  const column = vectors('pixels', [8, 8], values);
  expect(shades.map((_, row) => pixelsOf(column, row).data[0])).toEqual(bytes);
});
