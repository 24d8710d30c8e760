import { expect, test } from 'vitest';
import { standingsOf } from '../../protocol/experiment/standings.ts';
import { blobs, npyOf, open, openRows } from '../curation.fixture.ts';
import { reportText } from '../export/report/report.ts';
import { listMethods } from '../methods/registry.ts';
import { accuracies } from './accuracy.ts';
import { drawHoldOut } from './hold-out.ts';

const request = { budgets: [{ percent: 25 }], learner: 'linear', seeds: 1 };
const { rows, labels } = blobs({ count: 200, noise: 0.1 });
const byMethod = (comparison) =>
  Object.fromEntries(standingsOf(comparison).map((each) => [each.method, each]));
const selections = ({ trials }) =>
  Object.fromEntries(trials.map(({ method, kept }) => [method, kept]));
const everyMethod = {
  ...request,
  methods: listMethods()
    .filter(({ needs }) => !needs.includes('text'))
    .map(({ id }) => id),
};

test('changing the labels of the hold-out changes no selection, only the accuracy', async () => {
  const heldOut = drawHoldOut(rows.length, () => '', 0);
  // Also to a class that no training row has, whose name sorts before all others.
  const changed = labels.map((label, row) =>
    heldOut.includes(row) ? (row % 2 ? -5 : (label + 1) % 4) : label,
  );
  const before = await (await openRows(rows, labels)).compare(everyMethod);
  const after = await (await openRows(rows, changed)).compare(everyMethod);
  expect(Object.keys(selections(before))).toHaveLength(everyMethod.methods.length + 1);
  expect(selections(after)).toEqual(selections(before));
  expect(
    before.trials.flatMap(({ kept = [] }) => [...kept]).filter((row) => heldOut.includes(row)),
  ).toEqual([]);
  expect(byMethod(before).all.values.accuracy.mean).toBeGreaterThan(75);
  expect(byMethod(after).all.values.accuracy.mean).toBeLessThan(15);
}, 180_000);

test('a test split is used whole, and is hidden even from a method that asks for it', async () => {
  const compareWith = async (testLabels) => {
    const files = {
      'x_train.npy': npyOf(rows.slice(50)),
      'y_train.txt': labels.slice(50).join('\n'),
      'x_test.npy': npyOf(rows.slice(0, 50)),
      'y_test.txt': testLabels.join('\n'),
    };
    return (await open(files)).compare({
      ...request,
      methods: ['pds'],
      parameters: { pds: { target: 'test' } },
    });
  };
  const comparison = await compareWith(labels.slice(0, 50));
  expect(comparison.setting).toMatchObject({
    usesTestSplit: true,
    trainingRows: 150,
    heldOutRows: 50,
  });
  expect(selections(await compareWith(labels.slice(0, 50).reverse()))).toEqual(
    selections(comparison),
  );
});

test('a hold-out never parts a group', () => {
  const drawn = drawHoldOut(100, (row) => `patient ${row >> 2}`, 3);
  expect([drawn.length, new Set(drawn.map((row) => row >> 2)).size]).toEqual([20, 5]);
});

test('balanced and worst-class accuracy weigh classes, not rows', () => {
  const heldOut = {
    labels: Int32Array.of(0, 0, 0, 0, 2),
    members: [Int32Array.of(0, 1, 2, 3), new Int32Array(), Int32Array.of(4)],
  };
  expect(accuracies(heldOut, Int32Array.of(0, 0, 0, 1, 0))).toEqual({
    accuracy: 60,
    balanced: 37.5,
    worstClass: 0,
  });
});

test('the stress test shows who removes corrupted labels and who collects them', async () => {
  const clean = blobs({ count: 600 });
  const curation = await openRows(clean.rows, clean.labels);
  const comparison = await curation.compare({
    ...request,
    methods: ['hypercore', 'el2n'],
    parameters: { el2n: { skipErrors: false } },
    budgets: [{ percent: 20 }],
    corrupt: 25,
  });
  const { all, hypercore, el2n } = byMethod(comparison);
  expect(all.values.corrupted.mean).toBe(25);
  expect(hypercore.values.corrupted.mean).toBeLessThan(3);
  expect(el2n.values.corrupted.mean).toBeGreaterThan(90);
  expect([...curation.summary.labels]).toEqual(clean.labels);
});

test('without labels, coverage rises and distortion falls with the budget', async () => {
  const curation = await open({ 'x.npy': npyOf(rows) });
  const standings = standingsOf(
    await curation.compare({ ...request, methods: [], budgets: [{ count: 2 }, { count: 40 }] }),
  );
  const [few, more, all] = standings.map(({ values }) => [
    values.coverage.mean,
    values.distortion.mean,
  ]);
  expect([few[0] < more[0], few[1] > more[1], more[1] > all[1], all[0]]).toEqual([
    true,
    true,
    true,
    100,
  ]);
  await expect(curation.compare({ ...request, methods: ['bws'] })).rejects.toThrow(
    /BWS cannot run/,
  );
});

test('the report is one page, in which a file name stays text', async () => {
  const comparison = await (
    await open({ '<b>&.npy': npyOf(rows), 'y.txt': labels.join('\n') })
  ).compare({ ...request, methods: [] });
  const html = reportText(comparison, 'html');
  expect(html).toContain('<h1>Selection methods on &#60;b&#62;&#38;.npy</h1>');
  expect(html).toContain(byMethod(comparison).random.values.accuracy.mean.toFixed(1));
  expect(html).not.toMatch(/<script|src=|href=|NaN|undefined/);
  expect(reportText(comparison, 'csv')).toMatch(
    /^method,budget,rows,accuracy,stderr,balanced,worstClass,seconds,seeds\nrandom,25%,40,/,
  );
});
