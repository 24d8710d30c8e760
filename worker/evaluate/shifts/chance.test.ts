import { expect, test } from 'vitest';
import { positions } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { chanceOfCount, distanceAgainstChance } from './chance.ts';

test('a count is hypergeometric', () => {
  // Two of the four aces in a hand of five.
  expect(chanceOfCount(2, 4, { all: 52, kept: 5 })).toBeCloseTo(0.03993, 4);
  expect(chanceOfCount(5, 4, { all: 52, kept: 5 })).toBe(0);
});

test.each([
  ['two slices', [3000, 1000], 400],
  ['a rare slice', [3990, 10], 40],
  ['many tiny slices', Array(200).fill(4), 40],
  ['a long tail', Array.from({ length: 60 }, (_, at) => Math.ceil(800 / (at + 1))), 500],
  ['nearly all the rows', Array(10).fill(400), 3900],
])(
  'with %s, random draws average the chance distance and rarely pass for more',
  (_, sizes, kept) => {
    const sliceOf = sizes.flatMap((size, slice) => Array(size).fill(slice));
    const [random, draw] = [new Random(1), { all: sliceOf.length, kept }];
    const draws = Array.from({ length: 1000 }, () => {
      const counts = new Int32Array(sizes.length);
      for (const row of random.sample(positions(draw.all), kept)) counts[sliceOf[row]]++;
      return distanceAgainstChance(Int32Array.from(sizes), counts, draw);
    });
    const mean = draws.reduce((sum, { distance }) => sum + distance, 0) / draws.length;
    expect(Math.abs(mean / draws[0].chance - 1)).toBeLessThan(0.12);
    expect(draws.filter(({ isBeyondChance }) => isBeyondChance).length).toBeLessThan(6);
  },
);

test('one slice among many that is singled out is beyond chance', () => {
  const counts = new Int32Array(100).fill(20);
  counts[7] = 0;
  const found = distanceAgainstChance(new Int32Array(100).fill(200), counts, {
    all: 20_000,
    kept: 1980,
  });
  expect(found.distance).toBeLessThan(found.chance);
  expect(found.isBeyondChance).toBe(true);
});
