import { expect, test } from 'vitest';
import { mergePicks } from './merge.ts';

const picks = (points, priorities, losses) => ({
  points: Int32Array.from(points),
  priorities: Float32Array.from(priorities),
  losses: Float32Array.from(losses),
});
const regions = [Int32Array.of(10, 11, 12), Int32Array.of(20, 21, 22)];
const [opening, first] = [Int32Array.of(1, 0), picks([2, 0, 1], [0, 9, 2], [8, 4, 0])];

test('each region opens, and then the higher priority goes first', () => {
  const second = picks([0, 1, 2], [0, 5, 3], [6, 2, 0]);
  const { rows, losses } = mergePicks({ regions, opening, picks: [first, second] });
  expect([...rows]).toEqual([20, 12, 10, 21, 22, 11]);
  expect([...losses]).toEqual([7, 7, 5, 3, 2, 0]);
});

test('the order ends where an unfinished region runs out', () => {
  const second = picks([0, 1], [0, 5], [6, 2]);
  const { rows } = mergePicks({ regions, opening, picks: [first, second] });
  expect([...rows]).toEqual([20, 12, 10, 21]);
});
