import { expect, test } from 'vitest';
import { createMatrix } from '../../compute/matrix.ts';
import { Random } from '../../compute/random.ts';
import { blobs, work } from '../../curation.fixture.ts';
import { coverAfter, noPicks } from './cover.ts';
import { traverseTask } from './traverse.ts';

function run(rows, count = rows.length, earlier = noPicks) {
  const { compute, job } = work();
  const matrix = createMatrix(rows.length, rows[0].length, rows.flat());
  return compute.run(traverseTask, { matrix, earlier, count }, job);
}
const onLine = (...points) => points.map((point) => [point]);
const between = (a, b) => Math.sqrt(a.reduce((sum, x, at) => sum + (x - b[at]) ** 2, 0));
const nearestOf = (point, others) => Math.min(...others.map((other) => between(point, other)));

/** The algorithm with no shortcut: every row is measured against every pick. */
function plainPicks(rows, first, count) {
  const [picks, owners] = [[first], rows.map(() => 0)];
  const distances = rows.map((row) => between(row, rows[first]));
  while (picks.length < count) {
    const groups = picks.map(() => ({ size: 0, radius: -1, farthest: -1 }));
    distances.forEach((radius, row) => {
      const group = groups[owners[row]];
      group.size++;
      if (radius > group.radius) Object.assign(group, { radius, farthest: row });
    });
    const next = groups.reduce((a, b) => (b.size * b.radius > a.size * a.radius ? b : a));
    if (next.radius === 0) break;
    rows.forEach((point, row) => {
      const distance = between(point, rows[next.farthest]);
      if (distance < distances[row]) [distances[row], owners[row]] = [distance, picks.length];
    });
    picks.push(next.farthest);
  }
  return { picks, owners };
}

test('a group is split by its rows times its radius, not by either alone', async () => {
  const traversal = await run(onLine(0, 1, 2, 3, 4, 7, 21, 30));
  expect([...traversal.picks]).toEqual([0, 7, 5, 6, 3, 2, 1, 4]);
  expect([...traversal.costs]).toEqual([30, 7.5, 4.5, 2.25, 0.625, 0.5, 0.25, 0]);
  expect([...coverAfter(traversal, 3, 8).weights]).toEqual([4, 2, 2]);
  expect([...coverAfter(traversal, 4, 8).weights]).toEqual([4, 1, 2, 1]);
});

test('a pick takes rows from any group, which can raise the cost', async () => {
  const traversal = await run(onLine(0, 3, 3, 3, 3, 3, 3, 11, 20));
  expect([...traversal.picks]).toEqual([0, 8, 1, 7]);
  expect([...traversal.costs]).toEqual(
    [20, 4.333333, 6.222222, 0].map((cost) => expect.closeTo(cost, 5)),
  );
  expect([...coverAfter(traversal, 3, 9).weights]).toEqual([1, 1, 7]);
});

test('the first pick is nearest to the corner of minima', async () => {
  const { picks, costs } = await run(
    [
      [0, 5],
      [5, 0],
      [2, 2],
      [6, 6],
    ],
    1,
  );
  expect([picks[0], costs[0]]).toEqual([2, expect.closeTo(5.656854, 5)]);
});

test.each([
  ['blobs', 5000, 8, (value) => value],
  ['wide rows', 300, 100, (value) => value],
  ['a grid full of ties', 600, 3, Math.round],
  ['rows too far out for float32 products', 400, 4, (value) => 10_000 + value],
])('looking ahead changes no pick on %s', async (_, count, width, change) => {
  const rows = blobs({ count, width }).rows.map((row) => row.map(change).map(Math.fround));
  const traversal = await run(rows, 200);
  const { picks, owners } = plainPicks(rows, traversal.picks[0], 200);
  expect([...traversal.picks]).toEqual(picks);
  expect([...coverAfter(traversal, picks.length, count).owners]).toEqual(owners);
});

test('a resumed run equals one that never stopped', async () => {
  const { rows } = blobs({ count: 500 });
  expect(await run(rows, 150, await run(rows, 37))).toEqual(await run(rows, 150));
});

test('the cost bounds the error of the weighted sample for any centres', async () => {
  const { rows } = blobs({ count: 500, width: 2 });
  const traversal = await run(rows, 60);
  const { weights } = coverAfter(traversal, 60, 500);
  expect(weights.reduce((sum, weight) => sum + weight)).toBe(500);
  const random = new Random(1);
  for (let count = 1; count <= 10; count++) {
    const centres = Array.from({ length: count }, () => [4 * random.normal(), 4 * random.normal()]);
    const whole = rows.reduce((sum, row) => sum + nearestOf(row, centres), 0);
    const sampled = traversal.picks.reduce(
      (sum, pick, at) => sum + weights[at] * nearestOf(rows[pick], centres),
      0,
    );
    expect(Math.abs(whole - sampled)).toBeLessThanOrEqual(500 * traversal.costs[59]);
  }
});
