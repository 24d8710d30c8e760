import { expect, test } from 'vitest';
import { blobs } from '../../curation.fixture.ts';
import { meanOf, onALine, picksOf, plainGreedy, squared, sum } from '../greedy/greedy.fixture.ts';
import { herdTask } from './herd.ts';

const herded = (settings, rows, count) => picksOf({ task: herdTask, settings }, rows, count);
const { rows } = blobs({ count: 300, width: 4 });

test('each pick brings the mean of the picks nearest the mean of all', async () => {
  // About the mean of 0, the picks add up to 1, -2, 2, -5 and 0.
  const { points, losses } = await herded('mean', onALine([-7, -3, 1, 4, 5]), 5);
  expect(points).toEqual([2, 1, 3, 0, 4]);
  // With a variance of 20, a random t of the 5 add up to a square of 20 t (5 - t) / 4.
  const expected = [1 / 20, 4 / 30, 4 / 30, 25 / 20, 0];
  expect(losses).toEqual(expected.map((ratio) => expect.closeTo(100 * ratio, 2)));
});

test('matching the mean gives the order of the plain algorithm', async () => {
  const mean = meanOf(rows);
  const expected = plainGreedy(rows, 40, (row, picked) => squared(meanOf([row, ...picked]), mean));
  expect((await herded('mean', rows, 40)).points).toEqual(expected);
});

test('matching the distribution lowers the maximum mean discrepancy greedily', async () => {
  const mean = meanOf(rows);
  const variance = sum(rows.map((row) => squared(row, mean))) / rows.length;
  const likeness = (some, others) =>
    sum(some.flatMap((a) => others.map((b) => Math.exp(-squared(a, b) / variance)))) /
    (some.length * others.length);
  const expected = plainGreedy(rows, 8, (row, picked) => {
    const subset = [row, ...picked];
    return likeness(subset, subset) - 2 * likeness(subset, rows);
  });
  const { points, losses } = await herded('distribution', rows, 8);
  expect(points).toEqual(expected);
  expect(losses[7]).toBeLessThan(50);
});
