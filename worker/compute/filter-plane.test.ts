import { expect, test } from 'vitest';
import { filterPlane, tentFilter } from './filter-plane.ts';
import { Random } from './random.ts';

test('gives the plain weighted sums at any size', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 40; trial++) {
    const [down, across] = [0, 1].map(() =>
      tentFilter(1 + random.below(50), [0.2 * random.next(), 0.8], 1 + random.below(20), 1.5),
    );
    const values = new Float32Array(down.inputs * across.inputs).map(() => random.next());
    const tapsOf = ({ firsts, weights, taps }, at) =>
      weights.slice(at * taps, (at + 1) * taps).map((weight, tap) => [firsts[at] + tap, weight]);
    filterPlane(values, down, across).forEach((value, at) => {
      let [sum, total] = [0, 0];
      for (const [y, high] of tapsOf(down, Math.floor(at / across.firsts.length))) {
        for (const [x, wide] of tapsOf(across, at % across.firsts.length)) {
          sum += high * wide * values[y * across.inputs + x];
          total += high * wide;
        }
      }
      expect(Math.abs(value - sum) + Math.abs(total - 1)).toBeLessThan(1e-4);
    });
  }
});
