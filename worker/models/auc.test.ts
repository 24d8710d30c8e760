import { expect, test } from 'vitest';
import { aucByRow, meanAuc } from './auc.ts';

const logitsOf = (scores) => Float32Array.from(scores.flatMap((score) => [0, score]));

test('AUC counts the pairs in the right order, and ties as halves', () => {
  expect(meanAuc(Int32Array.of(0, 0, 1, 1), logitsOf([0.1, 0.4, 0.35, 0.8]))).toBe(0.75);
  expect(meanAuc(Int32Array.of(0, 0, 1, 1), logitsOf([0, 1, 1, 1]))).toBe(0.75);
  expect(meanAuc(Int32Array.of(0, 1), logitsOf([900, 901]))).toBe(1);
});

test('the rows of a pair in the wrong order bear its cost', () => {
  const values = aucByRow(Int32Array.of(0, 0, 1, 1), logitsOf([0.1, 0.4, 0.35, 0.8]));
  expect([...values]).toEqual([1.25, 0.25, 0.25, 1.25]);
});
