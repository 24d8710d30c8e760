/** The warning about a method's budgets, in each kind of result. */
import { expect, test } from 'vitest';
import { blobs } from '../curation.fixture.ts';
import { openRecords, records } from './constraints/constraints.fixture.ts';
import { halfLabelled } from './uncertainty/half-labelled.fixture.ts';

const all = records();
const curation = await openRecords(all);
const said = ({ warnings }) => warnings.filter((warning) => warning.includes(' is meant for '));
const selected = async (method, budget, more) =>
  said(await curation.select({ method, budget, ...more }));
const web = all.filter(({ source }) => source === 'web').length;

test("a selection's share is of the rows that the steps leave", async () => {
  const budget = { count: Math.round(0.07 * all.length) };
  const steps = [{ kind: 'filter', parameters: { where: "source = 'web'" } }];
  expect(budget.count / web).toBeGreaterThan(0.08);
  expect(await selected('moderate', budget)).toEqual([expect.stringContaining(', not 7%.')]);
  expect(await selected('moderate', budget, { steps })).toEqual([]);
});

test('a budget in tokens is judged by the rows that it keeps', async () => {
  const result = await curation.select({ method: 'moderate', budget: { tokens: 300 } });
  const share = Number(((100 * result.kept.length) / all.length).toPrecision(2));
  expect(said(result)).toEqual([expect.stringContaining(`, not ${share}%.`)]);
  expect(await selected('moderate', { tokens: 3000 })).toEqual([]);
});

test('Auto and random suit any budget', async () => {
  for (const method of ['auto', 'random']) expect(await selected(method, { count: 1 })).toEqual([]);
});

test('a comparison and a race warn once for each method', async () => {
  const budgets = [2, 5, 50].map((percent) => ({ percent }));
  const compared = { methods: ['moderate'], budgets, seeds: 2, learner: 'linear' };
  expect(said(await curation.experiment({ kind: 'compare', request: compared }))).toEqual([
    expect.stringContaining('at least 20% of the rows, not 2% or 5%.'),
  ]);
  const plan = { budget: { percent: 2 }, epochs: 1 };
  const raced = { methods: ['srs'], ...plan, seeds: 1 };
  const scheduled = said(await curation.schedule({ method: 'srs', ...plan }));
  expect(scheduled).toEqual([expect.stringContaining('10% of the rows an epoch, not 2%.')]);
  expect(said(await curation.experiment({ kind: 'race', request: raced }))).toEqual(scheduled);
});

test('a batch is judged by its size, or by the labels so far', async () => {
  const { rows, labels } = blobs({ count: 200, classes: 2 });
  const [few, many] = [
    await halfLabelled(rows, labels.slice(0, 8)),
    await halfLabelled(rows, labels.slice(0, 160)),
  ];
  expect(said(await few.ask('cluster-margin', 20))[0]).toContain('1,000 rows a batch, not 20.');
  expect(said(await few.ask('entropy', 100))[0]).toContain('20 labels a class, not 4.');
  expect(said(await many.ask('usl', 5))[0]).toContain('up to 25 labels a class, not 80.');
  expect([await few.ask('usl', 100), await many.ask('entropy', 5)].flatMap(said)).toEqual([]);
});
