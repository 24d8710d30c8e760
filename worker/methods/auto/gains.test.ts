import { expect, test } from 'vitest';
import { standingsOf } from '../../../protocol/experiment/standings.ts';
import { blobs, npyOf, openRows, writeFiles } from '../../curation.fixture.ts';
import { explainGain } from './explain-gains.ts';
import { gainNear } from './gains.ts';

const gains = {
  heldOut: 400,
  measure: 'accuracy',
  sizes: [
    { budget: 10, auto: 0.7, random: 0.5, error: 0.04 },
    { budget: 100, auto: 0.8, random: 0.8, error: 0.02 },
    { budget: 1000, auto: 0.85, random: 0.9, error: 0.01 },
  ],
};

test('a gain is read off between the measured sizes, and never far beyond them', () => {
  expect(gainNear(gains, Math.sqrt(1000)).gain).toBeCloseTo(0.1);
  expect([10, 100, 1000, 2000].map((budget) => explainGain(gains, budget))).toEqual([
    expect.stringContaining('beat random rows by 20.0 ± 8.0 points'),
    expect.stringContaining('cannot tell that from random rows'),
    expect.stringContaining('lost to random rows by 5.0 ± 2.0 points'),
    expect.stringContaining('Use Compare'),
  ]);
});

test.each([
  ['clean labels that overlap', { width: 24, classes: 8, apart: 1.7 }],
  ['wrong labels', { width: 12, classes: 4, apart: 3, noise: 0.35 }],
  ['two classes', { width: 6, classes: 2, apart: 1.5, noise: 0.1 }],
])('what Auto charts is what Compare finds on fresh rows: %s', async (_, shape) => {
  const [training, fresh] = [
    blobs({ ...shape, count: 1000 }),
    blobs({ ...shape, count: 3000, seed: 2 }),
  ];
  const [test, testLabels] = writeFiles({
    'test.npy': npyOf(fresh.rows),
    'test.csv': `label\n${fresh.labels.join('\n')}\n`,
  });
  const curation = await openRows(training.rows, training.labels, {
    testFiles: [test],
    testLabelsFile: testLabels,
  });
  const { diagnostics } = await curation.select({ method: 'auto', budget: { count: 100 } });
  const [auto, random] = diagnostics[0].series;
  const budgets = auto.x.slice(1).map((count) => ({ count }));
  const found = standingsOf(
    await curation.compare({ methods: ['auto'], budgets, learner: 'mlp', seeds: 1 }),
  );

  for (const [at, { count }] of budgets.entries()) {
    const accuracyOf = (id) =>
      found.find(({ method, rows }) => method === id && rows === count).values.accuracy.mean;
    const { explanation } = await curation.select({ method: 'auto', budget: { count } });
    const margin = Number(/(?:±|within) ([\d.]+) points/.exec(explanation)[1]);
    const charted = auto.y[at + 1] - random.y[at + 1];
    expect(margin).toBeLessThan(20);
    // Three standard errors, since Compare's one seed is noisy too.
    expect(Math.abs(charted - (accuracyOf('auto') - accuracyOf('random')))).toBeLessThan(
      1.5 * margin,
    );
    // Three standard errors of an accuracy on 200 rows.
    expect(Math.abs(auto.y[at + 1] - accuracyOf('auto'))).toBeLessThan(10.5);
  }
});
