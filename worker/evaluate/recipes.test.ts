import { expect, test } from 'vitest';
import { rankingAt, standingsOf } from '../../protocol/experiment/standings.ts';
import { describeStep, outcomeOf, stepVerdicts } from '../../protocol/experiment/step-verdicts.ts';
import { describeExperiment } from '../../protocol/experiment/words.ts';
import { packedExperiment, packTrial } from '../../protocol/project/packed.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { Random } from '../compute/random.ts';
import { blobs, npyOf, open, openRows } from '../curation.fixture.ts';
import { reportText } from '../export/report/report.ts';
import { classTarget } from '../features/target.ts';
import { accuracyJudge } from './accuracy.ts';
import { drawHoldOut } from './hold-out.ts';
import { remembering } from './judge.ts';

const judging = { methods: [], budgets: [], learner: 'linear', seeds: 1 };
const where = (condition) => ({ kind: 'filter', parameters: { where: condition } });
const correct = { kind: 'wrong-labels', parameters: { action: 'correct' } };
const byMethod = (comparison) =>
  Object.fromEntries(standingsOf(comparison).map((each) => [each.method, each]));
const verdictsOf = (comparison, budget = 'own') =>
  stepVerdicts(standingsOf(comparison), budget, 'accuracy', comparison.setting)[0].verdicts;

/** In the training split, most rows of `source` "scraped" have the next class's label. */
function scraped() {
  const { rows, truth } = blobs({ count: 1400, classes: 3, width: 4 });
  const lines = rows.map((values, row) => {
    const [isTest, source] = [row >= 900, row % 10 < 6 ? 'scraped' : '=own'];
    const label = source === 'scraped' && !isTest && truth[row] === 0 ? 1 : truth[row];
    return [...values, label, source, isTest ? 'test' : 'train'].join();
  });
  return open({ 'x.csv': `e0,e1,e2,e3,label,source,split\n${lines.join('\n')}\n` });
}

test('changing the labels of the hold-out changes no kept row, whatever the steps', async () => {
  const { rows, labels } = blobs({ count: 400, noise: 0.15 });
  const heldOut = drawHoldOut(rows.length, () => '', 0);
  const changed = labels.map((label, row) =>
    heldOut.includes(row) ? (row % 2 ? -5 : (label + 1) % 4) : label,
  );
  const steps = [
    where('label != 3'),
    { kind: 'duplicates' },
    { kind: 'outliers' },
    { kind: 'wrong-labels' },
  ];
  const recipes = [
    { steps, method: 'none' },
    {
      steps: [correct],
      method: 'herding',
      budget: { percent: 30 },
      limits: [{ kind: 'balance', column: 'label' }],
    },
  ];
  const keptWith = async (given) => {
    const { trials } = await (await openRows(rows, given)).compare({ ...judging, recipes });
    return trials.map(({ method, kept = [], steps: effects }) => ({
      method,
      kept: [...kept],
      effects,
    }));
  };
  const before = await keptWith(labels);
  expect(await keptWith(changed)).toEqual(before);
  expect(before.find(({ method }) => method === 'steps').effects[3].dropped).toBeGreaterThan(15);
  expect(before.flatMap(({ kept }) => kept).filter((row) => heldOut.includes(row))).toEqual([]);
}, 120_000);

test('each step gets its own verdict: helped, hurt, idle or unchecked', async () => {
  const steps = [
    where("source != 'scraped'"),
    where('e0 > -100'),
    { kind: 'outliers', off: true },
    where('label != 2'),
    { kind: 'bad-pictures' },
  ];
  const comparison = await (
    await scraped()
  ).compare({ ...judging, seeds: 3, recipes: [{ steps, method: 'none' }] });
  const verdicts = verdictsOf(comparison);
  expect(verdicts.slice(0, 4).map((each) => [each.title[0], outcomeOf(each)])).toEqual([
    ['1', 'helped'],
    ['2', 'no-change'],
    ['4', 'hurt'],
    ['5', 'unchecked'],
  ]);
  expect(verdicts.map(({ without }) => without.rows)).toEqual([600, 240, 360, 240, 900]);
  expect(verdicts[4].without.values).toEqual(byMethod(comparison).all.values);
  expect(comparison.setting.heldOutRows).toBe(500);
  const packed = { ...comparison, trials: comparison.trials.map((each) => packTrial(each, 1400)) };
  const reopened = packedExperiment.parse(JSON.parse(JSON.stringify(packed)));
  expect(reportText(reopened, 'json')).toBe(reportText(comparison, 'json'));
});

test('a share is of what the steps leave, and random is given as many rows', async () => {
  const curation = await scraped();
  const recipes = [{ steps: [where('label != 2')], method: 'random' }];
  const comparison = await curation.compare({
    ...judging,
    seeds: 3,
    budgets: [{ percent: 30 }],
    recipes,
  });
  const plain = await curation.compare({ ...judging, seeds: 3, budgets: [{ count: 180 }] });
  const { random, 'steps+random': recipe } = byMethod(comparison);
  expect([random.rows, recipe.rows]).toEqual([270, 180]);
  expect(recipe.random).toEqual(byMethod(plain).random.values);
  const ranking = rankingAt(standingsOf(comparison), '30%', 'accuracy', comparison.setting);
  expect(ranking.map(({ method, against }) => [method, against.random?.verdict])).toEqual([
    ['random', undefined],
    ['steps+random', 'loses'],
    ['all', undefined],
  ]);
});

test('steps see the corrupted labels, and a trial has the ones that they corrected', async () => {
  const { rows, labels } = blobs({ count: 600 });
  const curation = await openRows(rows, labels);
  const recipes = [{ steps: [correct], method: 'none' }];
  const { steps, all } = byMethod(await curation.compare({ ...judging, corrupt: 30, recipes }));
  expect([steps.rows, all.values.corrupted.mean]).toEqual([480, 30]);
  expect(steps.values.corrupted.mean).toBeLessThan(5);
  expect([...curation.summary.labels]).toEqual(labels);
});

test('the judge trains on the labels that a subset brings', async () => {
  const { services, edited } = (await scraped()).workspace;
  const [pool, rows] = [edited.training, positions(edited.training.size)];
  const context = { ...services, pool, seed: 0, job: new Job() };
  const judge = remembering(
    await accuracyJudge(context, edited.split('test'), 'linear'),
    context.job,
  );
  const target = classTarget(
    rows.map((row) => row % 3),
    edited.training.target.classNames,
  );
  expect((await judge({ rows }, 0)).values.accuracy).toBeLessThan(85);
  expect((await judge({ rows, target }, 0)).values.accuracy).toBeGreaterThan(98);
});

test('a score that falls when leaks go is called leakage', async () => {
  // The labels are noise, so a test row can be got right only from its copy.
  const random = new Random(5);
  const rows = Array.from({ length: 200 }, () =>
    Array.from({ length: 200 }, () => random.normal()),
  );
  const labels = rows.map(() => random.below(4));
  const curation = await open({
    'x_train.npy': npyOf(rows),
    'y_train.txt': labels.join('\n'),
    'x_test.npy': npyOf(rows.slice(100)),
    'y_test.txt': labels.slice(100).join('\n'),
  });
  const recipes = [{ steps: [{ kind: 'leaks' }], method: 'none' }];
  const comparison = await curation.compare({ ...judging, seeds: 3, recipes });
  const [verdict] = verdictsOf(comparison);
  expect(describeStep(verdict, 'accuracy', comparison.setting)).toMatch(
    /^The score is worse by [\d.]+ points, but the better one was leakage: 100 dropped rows are copies/,
  );
  expect(describeExperiment(comparison)).toContain('copies of test rows flatter their scores');
});

test('results split by a column add up, and reach every report', async () => {
  const curation = await scraped();
  const comparison = await curation.compare({
    ...judging,
    budgets: [{ percent: 50 }],
    splitBy: 'SOURCE',
  });
  expect(comparison.setting.split.slices).toEqual([
    { name: 'scraped', rows: 300 },
    { name: '=own', rows: 200 },
  ]);
  for (const { slices, values } of comparison.trials)
    expect(0.6 * slices[0] + 0.4 * slices[1]).toBeCloseTo(values.accuracy, 6);
  expect(JSON.parse(reportText(comparison, 'json'))[0].slices[1]).toMatchObject({
    splitBy: 'source',
    value: '=own',
    heldOutRows: 200,
  });
  expect(reportText(comparison, 'csv')).toMatch(/^random,50%,450,[\d.]+,,,,,1,source,'=own,200$/m);
  expect(reportText(comparison, 'html')).toContain('<h3>Accuracy by source</h3>');
  await expect(
    curation.compare({ ...comparison.setting.request, splitBy: 'sorce' }),
  ).rejects.toThrow(/no column "sorce" to split by\. It has: label/);
});

test('without labels, coverage is split too', async () => {
  const lines = blobs().rows.map((values, row) =>
    [...values.slice(0, 4), row % 4 ? 'rest' : 'first'].join(),
  );
  const curation = await open(
    { 'x.csv': `e0,e1,e2,e3,blob\n${lines.join('\n')}\n` },
    { labelled: false },
  );
  const recipes = [{ steps: [where("blob = 'rest'")], method: 'none' }];
  const { trials } = await curation.compare({ ...judging, recipes, splitBy: 'blob' });
  expect(trials[0].slices).toEqual([100, 0]);
});

test('a count that the hold-out cannot meet is cut, and names never collide', async () => {
  const recipes = [
    { name: 'all', method: 'random', budget: { count: 1000 } },
    { method: 'random', budget: { count: 10 } },
  ];
  const { setting, trials, warnings } = await (await scraped()).compare({ ...judging, recipes });
  expect(setting.methods.map(({ id }) => id)).toEqual([
    'random',
    'all (recipe 1)',
    'random (recipe 2)',
    'all',
  ]);
  expect(trials.find(({ method }) => method === 'all (recipe 1)').rows).toBe(900);
  expect(warnings).toEqual([expect.stringContaining('fewer rows than the budget of 1,000')]);
});

test('a budget in tokens holds for the recipe and for its random subset', async () => {
  const lines = Array.from({ length: 200 }, (_, row) =>
    JSON.stringify({
      text: (row % 2 ? 'card ' : 'money ').repeat(row % 4 < 2 ? 4 : 40) + row,
      label: row % 2,
    }),
  );
  const curation = await open({ 'x.jsonl': lines.join('\n') });
  const recipes = [{ steps: [where('words < 10')], method: 'random', budget: { tokens: 300 } }];
  const { random, 'steps+random': recipe } = byMethod(
    await curation.compare({ ...judging, recipes }),
  );
  expect([recipe.budget, recipe.rows > random.rows]).toEqual(['300tokens', true]);
  expect(recipe.random).toEqual(random.values);
});
