import { expect, test } from 'vitest';
import { keepLargest } from './keep-largest.ts';
import { createMatrix } from './matrix.ts';
import { NearestLists, nearestTo } from './nearest.ts';
import { positions } from './order.ts';
import { Random } from './random.ts';

test.each([
  [1, 1, 1],
  [3, 1, 17],
  [5, 7, 2],
  [300, 16, 100],
  [2, 201, 40_000],
])('%i lists of %i keep what a stable sort of %i values twice would', (count, size, width) => {
  const random = new Random(width);
  const lists = new NearestLists(count + 1, size);
  const slots = random.shuffle(positions(count));
  const blocks = [0, 1].map(() => new Float32Array(count * width).map(() => random.below(50) - 25));
  blocks.forEach((block, half) => {
    const ids = positions(width).map((at) => half * width + at);
    keepLargest(lists, slots, block, ids);
  });

  slots.forEach((slot, line) => {
    const values = blocks.flatMap((block) => [...block.slice(line * width, (line + 1) * width)]);
    const best = [...values.keys()].sort((a, b) => values[b] - values[a]);
    const ids = Array.from({ length: size }, (_, rank) => best[rank] ?? -1);
    const own = (all) => [...all.slice(slot * size, (slot + 1) * size)];
    expect(own(lists.ids)).toEqual(ids);
    expect(own(lists.closeness)).toEqual(ids.map((id) => values[id] ?? -Infinity));
  });
  expect([...lists.ids.slice(count * size)]).toEqual(Array(size).fill(-1));
});

test('one row is given its exact neighbours, at a width that is no multiple of four', () => {
  const random = new Random(0);
  const rows = Array.from({ length: 200 }, () => Array.from({ length: 11 }, () => random.normal()));
  const apart = rows.map((row) => Math.hypot(...row.map((value, at) => value - rows[7][at])));
  const expected = [...rows.keys()].sort((a, b) => apart[a] - apart[b]).slice(1, 6);
  const found = nearestTo({ matrix: createMatrix(200, 11, rows.flat()) }, 7, 5);
  expect(found.map(({ row }) => row)).toEqual(expected);
  expect(found[4].distance).toBeCloseTo(apart[expected[4]], 5);
});
