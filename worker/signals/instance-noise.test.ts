import { expect, test } from 'vitest';
import { Random } from '../compute/random.ts';
import { instanceDependenceOf, instanceSigns } from './instance-noise.ts';
import { work } from '../curation.fixture.ts';
import { likeliestNoise } from './noise-model.ts';
import { mixUpLikelihoods } from './mix-ups.ts';
import { blankLogits, record } from './out-of-fold.ts';

const [ROWS, CLASSES] = [9000, 8];

/** A model that is always right, and as sure as the row is easy. */
function talliedOf(labelFor, rows = ROWS) {
  const [random, outOfFold] = [new Random(1), blankLogits(rows, CLASSES)];
  for (let row = 0; row < rows; row++) {
    const [truth, hardness] = [row % CLASSES, random.next()];
    const logits = new Float32Array(CLASSES).with(truth, 6 - 5 * hardness);
    record(outOfFold, row, labelFor(truth, hardness, random), logits);
  }
  return { outOfFold, mixUps: mixUpLikelihoods(outOfFold, CLASSES), classCount: CLASSES };
}

const atRandom = (truth, _, random) => (random.next() < 0.3 ? random.below(CLASSES) : truth);
const byRule = (truth, hardness, random) => (random.next() < 0.4 * hardness ? truth ^ 1 : truth);
const byPeople = (truth, hardness, random) => {
  if (random.next() >= 0.15 + 0.5 * hardness) return truth;
  return random.next() < 0.4 ? truth ^ 1 : random.below(CLASSES);
};

test('labels moved at random show neither sign', () => {
  const { unevenness, rise } = instanceSigns(talliedOf(atRandom));
  expect(unevenness).toBeCloseTo(0, 1);
  expect(rise).toBeLessThan(0.2);
});

test('hard rows that are given one other class show both', () => {
  const { unevenness, rise } = instanceSigns(talliedOf(byRule));
  expect(unevenness).toBeCloseTo(Math.log(CLASSES - 1), 0);
  // The odds are 1 to 14 in the surest third, and 1 to 4 in the next.
  expect(rise).toBeCloseTo(Math.log(14 / 4) + 0.18, 0);
});

test("only noise between chance and a rule is taken for people's", () => {
  const kinds = [atRandom, byPeople, byRule];
  expect(kinds.map((kind) => instanceDependenceOf(talliedOf(kind), 1))).toEqual([0, 1, 0]);
});

test('with few rows, a smaller share of the sure misses need be wrong labels', () => {
  const dependence = (rows, share) => instanceDependenceOf(talliedOf(byPeople, rows), share);
  expect([dependence(2500, 0.6), dependence(30_000, 0.6), dependence(2500, 0.4)]).toEqual([
    1, 0, 0,
  ]);
});

test('a few hundred rows are too few to tell', () => {
  expect(instanceDependenceOf(talliedOf(byPeople, 900), 1)).toBe(0);
});

test("most of people's errors are found where the model has learnt their hesitation", async () => {
  const [random, outOfFold] = [new Random(2), blankLogits(ROWS, CLASSES)];
  const isWrong = Array.from({ length: ROWS }, (_, row) => {
    const [truth, hardness] = [row % CLASSES, random.next()];
    const label = byPeople(truth, hardness, random);
    const logits = new Float32Array(CLASSES).with(truth, 5 - 3.5 * hardness).with(truth ^ 1, 1);
    record(outOfFold, row, label, logits);
    return label !== truth;
  });
  const { posterior } = (await likeliestNoise(work(), outOfFold, CLASSES)).likeliest;
  const agreeing = isWrong.filter((wrong, row) => wrong === posterior[row * CLASSES] < 0.5);
  expect(agreeing.length / ROWS).toBeGreaterThan(0.97);
});
