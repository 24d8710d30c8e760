import { expect, test } from 'vitest';
import { Random } from '../compute/random.ts';
import { instanceSigns } from './instance-noise.ts';
import { mixUpLikelihoods } from './mix-ups.ts';
import { blankOpinions, record } from './out-of-fold.ts';

const [ROWS, CLASSES] = [9000, 6];

/** A model that is always right, and as sure as the row is easy. */
function signsOf(labelFor) {
  const [random, opinions] = [new Random(1), blankOpinions(ROWS, CLASSES)];
  for (let row = 0; row < ROWS; row++) {
    const [truth, hardness] = [row % CLASSES, random.next()];
    const logits = new Float32Array(CLASSES).with(truth, 6 - 5 * hardness);
    record(opinions, row, labelFor(truth, hardness, random), logits);
  }
  return instanceSigns({
    opinions,
    mixUps: mixUpLikelihoods(opinions, CLASSES),
    classCount: CLASSES,
  });
}

test('labels moved at random show neither sign', () => {
  const { unevenness, rise } = signsOf((truth, _, random) =>
    random.next() < 0.3 ? random.below(CLASSES) : truth,
  );
  expect(unevenness).toBeCloseTo(0, 1);
  expect(rise).toBeLessThan(0.1);
});

test('hard rows that are given one other class show both', () => {
  const { unevenness, rise } = signsOf((truth, hardness, random) =>
    random.next() < 0.4 * hardness ? truth ^ 1 : truth,
  );
  expect(unevenness).toBeCloseTo(Math.log(CLASSES - 1), 0);
  // The odds are 1 to 14 in the surest third, and 1 to 4 in the next.
  expect(rise).toBeCloseTo(Math.log(14 / 4) - 0.09, 0);
});
