import { expect, test } from 'vitest';
import { tensor } from '../../compute/device.ts';
import { eigenpairs } from '../../compute/eigen.ts';
import { sumOf } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import { layerBounds, rankBound } from './rank-bound.ts';
import { stableRank } from './stable-rank.ts';

const trajectory = { learningRate: 0.1, steps: 10 };
const range = (length) => [...Array(length).keys()];
const inner = (a, b) => sumOf(range(a.length).map((at) => a[at] * b[at]));

test('Equation 6 gives its known value, and 1 where there is one direction or no gradient', () => {
  expect(rankBound([1, 2], { whole: 2, parallel: 1 }, trajectory)).toBeCloseTo(1.593897, 6);
  expect(rankBound([1], { whole: 2, parallel: 2 }, trajectory)).toBe(1);
  expect(rankBound([1, 2], { whole: 0, parallel: 0 }, trajectory)).toBe(1);
  expect(rankBound([1e-30, 2e-30], { whole: 3, parallel: 1 }, trajectory)).toBe(3);
});

test.each([3, 9])('on %i rows, each bound is that of the whole Kronecker product', (rows) => {
  const [random, [width, units, classes]] = [new Random(rows), [4, 5, 3]];
  const table = (height, length, cellOf = () => random.normal()) =>
    range(height).map(() => range(length).map(() => Math.fround(cellOf())));
  const [features, lastWeights] = [table(rows, width), table(units, classes)];
  const hidden = table(rows, units, () => Math.max(0, 0.5 + random.normal()));
  const slopes = table(rows, classes).map(([a, b]) => [a, b, -a - b]);
  const weights = Float32Array.from(range(rows), () => 0.5 + random.next());
  const meanOf = (of) =>
    sumOf(range(rows).map((row) => weights[row] * of(row))) / sumOf([...weights]);

  /** `jacobianOf` gives, for a row, a list of the logits' slopes by each of the layer's outputs. */
  const inFull = (inputs, jacobianOf) => {
    const cells = range(inputs[0].length).flatMap((i) => jacobianOf(0).map((_, j) => [i, j]));
    const projected = (a, b) => inner(a, b) - (sumOf(a) * sumOf(b)) / classes;
    const curvature = cells.map(([i, j]) =>
      cells.map(
        ([k, l]) =>
          meanOf((row) => (inputs[row][i] * inputs[row][k]) / classes) *
          meanOf((row) => projected(jacobianOf(row)[j], jacobianOf(row)[l])),
      ),
    );
    const gradient = cells.map(([i, j]) =>
      meanOf((row) => inputs[row][i] * inner(jacobianOf(row)[j], slopes[row])),
    );
    const pairs = eigenpairs(Float64Array.from(curvature.flat()), cells.length).reverse();
    const least = pairs.filter(({ value }) => value < 1.0001 * pairs[0].value);
    const parallel = sumOf(least.map(({ vector }) => inner(vector, gradient) ** 2));
    const values = [pairs[0].value, pairs[least.length].value];
    const path = [gradient];
    while (path.length < trajectory.steps)
      path.push(path.at(-1).map((own, at, last) => own - 0.1 * inner(curvature[at], last)));
    return {
      bound: rankBound(values, { whole: inner(gradient, gradient), parallel }, trajectory),
      rank: stableRank(path.map((each) => Float32Array.from(each))),
    };
  };
  const expected = [
    inFull(features, (row) =>
      lastWeights.map((own, at) => own.map((w) => w * (hidden[row][at] > 0))),
    ),
    inFull(hidden, () => range(classes).map((j) => range(classes).map((k) => Number(j === k)))),
  ];

  const packed = (all) => tensor(Float32Array.from(all.flat()), all.length, all[0].length);
  const batch = {
    features: packed(features),
    inputs: packed(hidden),
    slopes: packed(slopes),
    lastWeights: packed(lastWeights).data,
  };
  const bounds = layerBounds(batch, weights, trajectory);
  expected.forEach(({ bound, rank }, layer) => {
    expect(bounds[layer] / bound).toBeCloseTo(1, 3);
    expect(bounds[layer]).toBeGreaterThan(rank);
  });
});
