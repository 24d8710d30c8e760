import { expect, it } from 'vitest';
import { boxUnder } from './picking.ts';

const box = (left, top, right, bottom) => ({ left, top, right, bottom });
const boxes = [box(0, 0, 0.8, 0.8), box(0.2, 0.2, 0.4, 0.4), box(0.9, 0.9, 0.9, 0.9)];
const click = (x, y, chosen?) => boxUnder(boxes, { x, y }, { x: 0.01, y: 0.01 }, chosen);

it('chooses the smallest box under a click, and then goes round the pile', () => {
  expect([click(0.3, 0.3), click(0.3, 0.3, 1), click(0.3, 0.3, 0)]).toEqual([1, 0, 1]);
});

it('reaches an empty box from beside it, and none from further off', () => {
  expect([click(0.905, 0.895), click(0.85, 0.85)]).toEqual([2, undefined]);
});
