import { expect, test } from 'vitest';
import { errorNorm, margin } from './classifier.ts';

const logits = Float32Array.of(9, 9, 9, Math.log(0.5), Math.log(0.3), Math.log(0.2));

test('the margin is positive only for the winning class', () => {
  expect(margin(logits, 3, 3, 0)).toBeCloseTo(Math.log(0.5 / 0.3));
  expect(margin(logits, 3, 3, 2)).toBeCloseTo(Math.log(0.2 / 0.5));
});

test('EL2N is the length of softmax minus one-hot', () => {
  expect(errorNorm(logits, 3, 3, 1)).toBeCloseTo(Math.hypot(0.5, 0.7, 0.2));
  expect(errorNorm(Float32Array.of(1000, 0), 0, 2, 1)).toBeCloseTo(Math.SQRT2);
});
