import { describe, expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { open } from '../../curation.fixture.ts';
import { learningLogits, writeRecording } from './recording.fixture.ts';
import { arrayFile, openLabelled, range, scoresOf } from './worked.fixture.ts';

const ROWS = 240;

function drawn(classCount: number, seed = 1): number[] {
  const random = new Random(seed);
  return range(ROWS).map(() => random.below(classCount));
}

function recorded(outputs: number[], classCount: number, more = {}): string {
  return writeRecording({
    rows: outputs.length,
    epochs: 5,
    logits: learningLogits(outputs, classCount),
    ...more,
  });
}

/** A model that has learned its labels gives each a positive margin, if its classes are matched. */
async function expectMatched(curation, path: string, warnings: unknown[] = []) {
  const found = await scoresOf(curation, path);
  expect(Math.min(...found.aum.filter(Number.isFinite))).toBeGreaterThan(0);
  expect(found.warnings).toEqual(warnings);
  return found;
}

describe('classes are matched', () => {
  const [outputs, names] = [drawn(3), ['fox', 'cat', 'dog']];
  const animals = () => openLabelled(outputs.map((output) => names[output]));

  test('by name, whatever the case', async () => {
    await expectMatched(await animals(), recorded(outputs, 3, { classes: ['Fox', 'CAT', 'dog'] }));
  });

  test('where some names differ, or all of them', async () => {
    await expectMatched(
      await animals(),
      recorded(outputs, 3, { classes: ['vixen', 'cat', 'dog'] }),
    );
    const classes = ['LABEL_0', 'LABEL_1', 'LABEL_2'];
    await expectMatched(await animals(), recorded(outputs, 3, { classes, labels: outputs }));
  });

  test('by the predictions, with a warning, where nothing else tells their order', async () => {
    await expectMatched(await animals(), recorded(outputs, 3), [
      expect.stringContaining('this order: fox, cat, dog'),
    ]);
  });

  test('as numbers, and as strings where 10 comes before 2', async () => {
    const [numbers, strings] = [drawn(12), range(12).map(String).sort()];
    await expectMatched(await openLabelled(numbers), recorded(numbers, 12));
    await expectMatched(
      await openLabelled(numbers.map((at) => strings[at])),
      recorded(numbers, 12),
    );
  });

  test('where labels count from 1, or the model has more outputs than there are classes', async () => {
    await expectMatched(
      await openLabelled(outputs.map((output) => output + 1)),
      recorded(outputs, 3),
    );
    const sparse = outputs.map((output) => 10 * output);
    await expectMatched(await openLabelled(sparse), recorded(sparse, 40));
  });

  test('in a recording of the training rows alone', async () => {
    const lines = range(2 * ROWS).map(
      (row) => `${row % 7},${outputs[row >> 1]},${row % 2 ? 'train' : 'test'}\n`,
    );
    const curation = await open({ 'rows.csv': `x,label,split\n${lines.join('')}` });
    const { aum } = await expectMatched(curation, recorded(outputs, 3, { labels: outputs }));
    expect(aum.map(Number.isNaN)).toEqual(range(2 * ROWS).map((row) => row % 2 === 0));
  });
});

describe('edits since the recording', () => {
  const outputs = drawn(3);
  const opened = async () => {
    const [curation, path] = [
      await openLabelled(outputs.map((at) => 'abc'[at])),
      recorded(outputs, 3),
    ];
    return { curation, path, before: await scoresOf(curation, path) };
  };

  test('a renamed class keeps its scores', async () => {
    const { curation, path, before } = await opened();
    curation.edit({ edit: { rename: [{ from: 'a', to: 'z' }] } });
    expect(await scoresOf(curation, path)).toEqual(before);
  });

  test('merged classes add up their probabilities', async () => {
    const { curation, path } = await opened();
    const row = outputs.indexOf(0);
    const weights = learningLogits(outputs, 3)(0, row).map(Math.exp);
    curation.edit({ edit: { rename: [{ from: 'a', to: 'b' }] } });
    const curves = await curation.rowDynamics({ path, row });
    expect(curves?.confidence[0]).toBeCloseTo(
      1 - weights[2] / (weights[0] + weights[1] + weights[2]),
      2,
    );
    expect(curves?.rival?.label).toBe(2);
  });

  test('a relabelled row is scored by its new label, or in a new class by its old one', async () => {
    const { curation, path, before } = await opened();
    const [moved, split] = [outputs.indexOf(0), outputs.indexOf(1)];
    const relabel = [
      { rows: [moved], label: 'c', origin: 'curator' },
      { rows: [split], label: 'new', origin: 'curator' },
    ];
    curation.edit({ edit: { relabel } });
    const { aum, warnings } = await scoresOf(curation, path);
    expect(aum[moved]).toBeLessThan(0);
    expect(aum.toSpliced(moved, 1)).toEqual(before.aum.toSpliced(moved, 1));
    expect(warnings).toEqual([
      expect.stringContaining('1 row has been relabelled'),
      expect.stringContaining('no class for new'),
    ]);
  });
});

describe('a recording of other data is refused', () => {
  const outputs = drawn(4);
  const refusal = async (path: string, labels: (string | number)[] = outputs) =>
    (await openLabelled(labels)).dynamics({ path }).then(
      () => 'accepted',
      ({ message }) => message,
    );

  test('by its number of rows or classes', async () => {
    expect(await refusal(recorded(outputs.slice(1), 4))).toBe(
      'run: it has 239 rows, but x.npy has 240.',
    );
    expect(await refusal(recorded(drawn(2, 5), 2))).toContain(
      'its model has 2 classes, but x.npy has 4',
    );
  });

  test.each(range(10))('by its labels or its predictions, in shuffle %i', async (seed) => {
    const shuffled = [...new Random(seed).shuffle(Int32Array.from(outputs))];
    expect(await refusal(recorded(shuffled, 4, { labels: shuffled }))).toMatch(
      /% of its labels differ/,
    );
    expect(await refusal(recorded(shuffled, 4))).toContain('no more than chance');
  });

  test('also where nearly every class has two rows, which any order of classes can half fit', async () => {
    const labels = range(ROWS).map((row) => row >> 1);
    const shuffled = [...new Random(1).shuffle(Int32Array.from(labels))];
    const path = writeRecording({ rows: ROWS, epochs: 1, labels: shuffled, losses: () => 1 });
    expect(await refusal(path, labels)).toContain('of its labels differ');
  });

  test('where its class names contradict its labels', async () => {
    const path = recorded(outputs, 4, { classes: ['b', 'a', 'c', 'd'], labels: outputs });
    expect(
      await refusal(
        path,
        outputs.map((at) => 'abcd'[at]),
      ),
    ).toContain('it names class 0 "b", but that class\'s rows are labelled "a"');
  });

  test('but not where some labels have been corrected since', async () => {
    const corrected = outputs.map((label, row) => (row < 24 ? (label + 1) % 4 : label));
    const { warnings } = await scoresOf(
      await openLabelled(corrected),
      recorded(outputs, 4, { labels: outputs }),
    );
    expect(warnings).toEqual([
      expect.stringContaining('other labels than x.npy has, on 24 of 240 rows'),
    ]);
  });

  test('nor where a rare class is well predicted but never the likeliest', async () => {
    const labels = range(ROWS).map((row) => Number(row % 40 === 0));
    const path = arrayFile([labels.map((label, row) => [3, label + 0.1 * Math.sin(row)])]);
    expect(await refusal(path, labels)).toBe('accepted');
  });
});
