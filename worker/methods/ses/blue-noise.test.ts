import { expect, test } from 'vitest';
import { acceptSpaced, spreadOut } from './blue-noise.ts';
import { edgesFrom } from './graph.fixture.ts';
import { rowGraphOf } from './graph.ts';

const star = {
  graph: rowGraphOf(
    edgesFrom(4, [
      [0, 1, 0.7],
      [1, 2, 0.9],
      [1, 3, 0.9],
    ]),
  ),
  rows: Int32Array.of(0, 1, 2, 3),
  groupOf: Int32Array.of(0, 1, 0, 1),
  groupCount: 2,
  cap: 4,
};
const thresholds = Float32Array.of(0, 0.7, 0.9, 0.9);

test.each([
  [0.6, [0, 2, 3]],
  [0.7, [0, 1]],
  [0.9, [0, 1, 2, 3]],
])('only a link above %f blocks a row', (threshold, rows) => {
  expect([...acceptSpaced(star, Math.fround(threshold))]).toEqual(rows);
});

test('a full group is passed over', () => {
  expect([...acceptSpaced({ ...star, cap: 1 }, 0)]).toEqual([0, 3]);
});

test('the threshold rises only when the budget needs it', () => {
  expect(spreadOut(star, thresholds, 2)).toEqual({ rows: Int32Array.of(0, 2), threshold: 0 });
  expect(spreadOut(star, thresholds, 3).threshold).toBe(0);
  expect(spreadOut(star, thresholds, 4)).toEqual({ rows: star.rows, threshold: thresholds[2] });
});
