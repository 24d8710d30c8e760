import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { edgesFrom } from './graph.fixture.ts';
import { edgesOf, rowGraphOf } from './graph.ts';

test('an edge is kept once, whether one end lists it or both', () => {
  const rows = Int32Array.of(2, 0, 0, -1);
  const distances = Float32Array.of(1, Math.SQRT2, 1, Infinity);
  const edges = edgesOf({ size: 1, rows, distances }, 4, new Job());
  expect([[...edges.low], [...edges.high]]).toEqual([
    [0, 0],
    [1, 2],
  ]);
  expect([...edges.weights]).toEqual([expect.closeTo(0.5), 0.75]);
});

test('each row reaches its edges from either end', () => {
  const { starts, others } = rowGraphOf(
    edgesFrom(4, [
      [0, 1, 1],
      [0, 2, 1],
    ]),
  );
  expect([...starts]).toEqual([0, 2, 3, 4, 4]);
  expect([...others]).toEqual([1, 2, 0, 0]);
});
