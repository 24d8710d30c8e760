import { expect, test } from 'vitest';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { blobs, openRows, work } from '../curation.fixture.ts';
import { relabelled } from '../features/pool.ts';
import { likeliestClasses } from './label-proxy.ts';

async function contextOf(rows, truth, known) {
  const { services, edited } = (await openRows(rows, truth)).workspace;
  const pool = relabelled(
    edited.whole,
    truth.map((_, row) => known[row] ?? -1),
  );
  return { ...services, ...work(), pool, seed: 0 };
}

test('nine labels classify the rest, and a class without one is never guessed', async () => {
  const { rows, truth } = blobs({ count: 200 });
  const known = truth.slice(0, 12).map((label) => (label === 1 ? -1 : label));
  const context = await contextOf(rows, truth, known);
  const guesses = await likeliestClasses(context, positions(200), 4);
  truth.forEach((label, row) => {
    expect(guesses[row].map((guess) => guess.label).sort()).toEqual([0, 2, 3]);
    expect(guesses[row].reduce((sum, guess) => sum + guess.probability, 0)).toBeCloseTo(1, 5);
    if (label !== 1) expect(guesses[row][0].label).toBe(label);
  });
});

test('labels that say nothing leave it unsure', async () => {
  const random = new Random(3);
  const rows = Array.from({ length: 500 }, () => Array.from({ length: 32 }, () => random.normal()));
  const truth = rows.map(() => random.below(2));
  const context = await contextOf(rows, truth, truth.slice(0, 300));
  const guesses = await likeliestClasses(context, positions(500).slice(300), 1);
  expect(guesses.reduce((sum, [best]) => sum + best.probability, 0) / 200).toBeLessThan(0.65);
});

test('with one class labelled there is nothing to guess', async () => {
  const context = await contextOf([[0], [1], [2]], [0, 1, 1], [-1, 1]);
  expect(await likeliestClasses(context, positions(1), 3)).toEqual([[]]);
});

/** The accuracy of the guesses for the rows after the first `count`, and their mean confidence. */
async function guessing(rows, truth, count) {
  const context = await contextOf(rows, truth, truth.slice(0, count));
  const guesses = await likeliestClasses(context, positions(rows.length).slice(count), 1);
  const meanOf = (valueOf) =>
    guesses.reduce((sum, [best], at) => sum + valueOf(best, at), 0) / guesses.length;
  return {
    accuracy: meanOf(({ label }, at) => Number(label === truth[count + at])),
    confidence: meanOf(({ probability }) => probability),
  };
}

test('its confidence allows for the classes that have no label yet', async () => {
  const random = new Random(1);
  const centres = Array.from({ length: 60 }, () =>
    Array.from({ length: 32 }, () => random.normal()),
  );
  const truth = Array.from({ length: 700 }, () => random.below(60));
  const rows = truth.map((label) => centres[label].map((own) => own + 1.1 * random.normal()));
  const { accuracy, confidence } = await guessing(rows, truth, 120);
  expect(accuracy).toBeLessThan(0.7);
  expect(Math.abs(confidence - accuracy)).toBeLessThan(0.1);
});

test('where features say nothing, it guesses the commonest class at its share', async () => {
  const random = new Random(2);
  const rows = Array.from({ length: 700 }, () => Array.from({ length: 40 }, () => random.normal()));
  const truth = rows.map(() => Number(random.next() < 0.25));
  const { accuracy, confidence } = await guessing(rows, truth, 150);
  expect(accuracy).toBeGreaterThan(0.7);
  const share = truth.slice(0, 150).filter((label) => label === 0).length / 150;
  expect(Math.abs(confidence - share)).toBeLessThan(0.06);
});
