import { expect, test } from 'vitest';
import { MarginHistory } from './training-dynamics.ts';

test('forgetting counts falls from right to wrong, and a row never learned is hardest', () => {
  const margins = [
    [1, 2, 3, 2],
    [1, -1, 1, -3],
    [-1, -1, -1, 1],
    [-1, -2, -1, 0],
  ];
  const history = new MarginHistory(4, 4);
  margins.forEach((epochs, row) => epochs.forEach((margin) => history.record(row, margin)));
  expect([...history.forgetting]).toEqual([0, 2, 0, 4]);
  expect([...history.aum]).toEqual([2, -0.5, -0.5, -1]);
});
