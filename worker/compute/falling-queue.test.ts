import { expect, test } from 'vitest';
import { FallingQueue } from './falling-queue.ts';

test('falls are noticed, rises are offered, and ties go to the lower number', () => {
  const priorities = [3, 9, 3, 5, 1];
  const queue = new FallingQueue((item) => priorities[item]);
  for (const item of [4, 3, 2, 1, 0]) queue.offer(item);
  priorities[1] = 2;
  priorities[4] = 7;
  queue.offer(4);
  const order = [];
  for (let item = queue.best(); item >= 0; item = queue.best()) {
    order.push(item);
    priorities[item] = -Infinity;
  }
  expect(order).toEqual([4, 3, 0, 2, 1]);
});
