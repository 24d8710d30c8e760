import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { blobs, openRows } from '../../curation.fixture.ts';
import { drawOrder, effectiveSize, weightsOf } from './draw.ts';
import { uncertaintyOf } from './disagreement.ts';

const logits = [
  [2, 0, -1],
  [1, 1, 0],
  [0, 0.5, 1],
];
const uncertainty = Float32Array.of(0.02, 0.2, 0.5, 4);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test.each([0.829766, 0.530184, 1.18549].map((expected, label) => [label, expected]))(
  "the uncertainty under label %i is %f, whatever is added to a model's logits",
  (label, expected) => {
    const shifted = logits.map((own, model) => own.map((logit) => logit + [5, -3, 0][model]));
    expect(uncertaintyOf(logits, label)).toBeCloseTo(expected, 6);
    expect(uncertaintyOf(shifted, label)).toBeCloseTo(expected, 6);
  },
);

test('chances follow the capped uncertainty', () => {
  const [random, firsts] = [new Random(1), [0, 0, 0, 0]];
  for (let draw = 0; draw < 40_000; draw++) firsts[drawOrder(uncertainty, 0.5, random)[0]]++;
  [0.016393, 0.163934, 0.409836, 0.409836].forEach((chance, row) =>
    expect(firsts[row] / 40_000).toBeCloseTo(chance, 2),
  );
});

test('weights follow the uncapped uncertainty down to the floor', () => {
  const weights = weightsOf(uncertainty, 0.1);
  [10, 5, 2, 0.25].forEach((weight, row) => expect(weights[row]).toBeCloseTo(weight / 4.3125, 6));
  expect(effectiveSize(weights)).toBeCloseTo(17.25 ** 2 / 129.0625, 5);
});

test('rows with no uncertainty are drawn last', () => {
  const order = drawOrder(Float32Array.of(0, 1e-6, 0, 3), 1, new Random(0));
  expect([...order.subarray(2)].sort()).toEqual([0, 2]);
});

test('wrong labels are uncertain, so the cap draws fewer of them and they weigh little', async () => {
  const { rows, labels, wrong } = blobs({ count: 1200, noise: 0.1 });
  const curation = await openRows(rows, labels);
  const run = { method: 'cops', budget: { count: 200 } };
  const { kept, weights, warnings } = await curation.select(run);
  const uncapped = await curation.select({ ...run, parameters: { cap: 100 } });
  const wrongIn = (picks) => picks.filter((row) => wrong[row]).length;
  expect(wrongIn(kept)).toBeLessThan(0.7 * wrongIn(uncapped.kept));
  expect(mean(weights)).toBeCloseTo(1, 5);
  expect(mean(weights.filter((_, at) => wrong[kept[at]]))).toBeLessThan(0.5);
  expect(warnings).toEqual([]);

  const larger = await curation.select({ ...run, budget: { count: 400 } });
  expect([...larger.kept]).toEqual(expect.arrayContaining([...kept]));
});

test('probe models that agree give a random draw, with a warning', async () => {
  const labels = Array.from({ length: 40 }, (_, row) => row % 2);
  const curation = await openRows(Array(40).fill([1, 1]), labels);
  const { weights, warnings } = await curation.select({ method: 'cops', budget: { count: 4 } });
  expect([...weights]).toEqual([1, 1, 1, 1]);
  expect(warnings).toContainEqual(expect.stringContaining('agree on every row'));
});
