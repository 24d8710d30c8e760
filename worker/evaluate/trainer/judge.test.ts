import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Table, tableToIPC, vectorFromArray } from 'apache-arrow';
import { beforeEach, expect, test, vi } from 'vitest';
import { rankingAt, standingsOf } from '../../../protocol/experiment/standings.ts';
import { describeExperiment, describeSmallest } from '../../../protocol/experiment/words.ts';
import { Job } from '../../compute/job.ts';
import { open, writeFiles } from '../../curation.fixture.ts';
import { reportText } from '../../export/report/report.ts';
import { jsonLines, records } from '../../models/language/two-topics.fixture.ts';

const asked = { methods: [], budgets: [{ count: 10 }], seeds: 2 };
const NAMES = ['cat', 'dog', 'fox'];

function csvOf(count, labelOf = (row) => NAMES[row % 3]) {
  const lines = Array.from(
    { length: count },
    (_, row) => `${Math.sin(row)},${Math.cos(3 * row)},${labelOf(row)}`,
  );
  return `a,b,label\n${lines.join('\n')}\n`;
}

async function trialsGiven(curation, request = {}, options = {}) {
  const given = [];
  const train = (trial) =>
    given.push({ ...trial, table: readFileSync(join(trial.folder, 'table.csv'), 'utf8') });
  await curation.compare({ ...asked, seeds: 1, ...request, trainer: { train, ...options } });
  return given;
}

beforeEach(() => {
  vi.stubEnv('WINNOW_CACHE_DIR', dirname(writeFiles({ none: '' })[0]));
});

test('a trainer gets the rows and weights that a selection exports, with edited labels', async () => {
  const curation = await open({ 'd.csv': csvOf(60) });
  curation.edit({ edit: { drop: [0], relabel: [{ rows: [1], label: 'ant', origin: 'curator' }] } });
  const given = await trialsGiven(curation, { methods: ['protras'], seed: 7 });
  const selection = await curation.select({ method: 'protras', budget: { count: 10 }, seed: 7 });
  const [, protras, all] = given;
  expect(given.map(({ method, seed }) => `${method} ${seed}`)).toEqual([
    'random 7',
    'protras 7',
    'all 7',
  ]);
  expect([...protras.rows]).toEqual([...selection.kept]);
  expect([...protras.weights]).toEqual(
    [...selection.weights].map((each) => expect.closeTo(each, 4)),
  );
  expect([all.rows.length, all.testRows, all.classes]).toEqual([59, undefined, [...NAMES, 'ant']]);
  expect([...all.labels.subarray(0, 3)]).toEqual([3, 2, 0]);
  expect(all.table).toMatch(/^index,weight,label,class\n1,1,3,ant\n2,1,2,fox\n/);
  expect(existsSync(all.folder)).toBe(false);
});

test("each split's rows are numbered as in its own file, and whole numbers are their own labels", async () => {
  const labelOf = (row) => [5, 10, -2][row % 3];
  const files = {
    'test.csv': csvOf(4, labelOf),
    'train.csv': csvOf(30, labelOf),
    'validation.csv': csvOf(2, labelOf),
  };
  const all = (await trialsGiven(await open(files))).at(-1);
  expect([all.rows[0], all.rows.at(-1), all.heldOut]).toEqual([0, 29, false]);
  expect([[...all.testRows], [...all.testLabels], [...all.validationRows]]).toEqual([
    [0, 1, 2, 3],
    [5, 10, -2, 5],
    [0, 1],
  ]);

  const marked = csvOf(30, (row) => `${labelOf(row)},${row % 10 ? 'train' : 'test'}`);
  const inOneFile = await trialsGiven(
    await open({ 'd.csv': marked.replace('label', 'label,split') }),
  );
  expect([[...inOneFile[1].testRows], inOneFile[1].rows[0]]).toEqual([[0, 10, 20], 1]);
});

test('a ClassLabel keeps its numbers, which are not in sorted order', async () => {
  const rows = Array.from({ length: 30 }, (_, row) => row);
  const table = new Table({
    a: vectorFromArray(Float64Array.from(rows, Math.sin)),
    label: vectorFromArray(Int32Array.from(rows, (row) => row % 3)),
  });
  const label = { _type: 'ClassLabel', names: ['World', 'Sports', 'Business'] };
  table.schema.metadata.set('huggingface', JSON.stringify({ info: { features: { label } } }));
  const all = (await trialsGiven(await open({ 'd.arrow': tableToIPC(table) }))).at(-1);
  expect([all.classes, [...all.labels]]).toEqual([label.names, rows.map((row) => row % 3)]);
});

test('held-out rows are in no subset, and data too small for the proxy is still judged', async () => {
  const given = await trialsGiven(await open({ 'd.csv': csvOf(60) }), {}, { holdOut: true });
  const { rows, testRows, heldOut } = given[1];
  expect([new Set([...rows, ...testRows]).size, testRows.length, heldOut]).toEqual([60, 12, true]);
  expect([...given[0].rows].filter((row) => testRows.includes(row))).toEqual([]);

  const tiny = await open({ 'd.csv': 'a,b\n1.5,2\n3,4.5\n5,6\n0.1,9\n' });
  const [half] = await trialsGiven(tiny, { budgets: [{ count: 2 }] });
  expect([half.rows.length, half.labels, half.classes]).toEqual([2, undefined, null]);
});

test("metrics keep the trainer's unit and direction in standings, sentences and reports", async () => {
  const curation = await open({ 'd.csv': csvOf(60) });
  const trainer = ({ method, seed }) => {
    const loss = { random: 0.0052, kcenter: 0.00301, all: 0.003 }[method] + seed * 1e-6;
    return { val_loss: loss, f1: 0.91 };
  };
  const found = await curation.compare({ ...asked, methods: ['kcenter'], trainer });
  const standings = standingsOf(found);
  const [best] = rankingAt(standings, '10', 'val_loss', found.setting);
  expect([best.method, best.against.random.verdict]).toEqual(['kcenter', 'beats']);
  expect(describeSmallest(standings, 1, 'val_loss', found.setting)).toMatch(
    /within 1% of all rows: k-cen/i,
  );
  expect(describeSmallest(standings, 0.1, 'val_loss', found.setting)).toMatch(/^No subset/);
  expect(JSON.parse(reportText(found, 'json'))[1]).toMatchObject({
    val_loss: 0.0030105,
    f1: 0.91,
    metric: 'val_loss',
    better: 'lower',
    againstRandom: 'beats',
  });
  const html = reportText(found, 'html');
  expect(html).toContain('beats random by 0.00219');
  expect(html).toContain('0.910 ± 0.000');
  expect(html).toContain('>0.004</text>');
  expect(html).not.toMatch(/NaN|\(%\)|neural network/);
});

test('a failure spoils only its own trial and is never cached, while the others are', async () => {
  const files = { 'd.csv': csvOf(60) };
  const calls = [];
  const run = async (faults, options = {}, content = files) => {
    calls.length = 0;
    const train = ({ method, seed, rows }) => {
      calls.push(`${method} ${seed}`);
      return faults[calls.at(-1)]?.() ?? { accuracy: rows.length / 100 + seed / 10 };
    };
    const curation = await open(content, { cache: true });
    return curation.compare({ ...asked, seeds: 3, trainer: { train, name: 'v1', ...options } });
  };
  const first = await run({
    'random 1': () => Promise.reject(new Error('out of memory')),
    'all 1': () => ({ accuracy: NaN }),
    'all 2': () => ({ loss: 1 }),
  });
  expect(first.trials.flatMap(({ training }) => training.failure?.message ?? [])).toEqual([
    'The trainer failed: out of memory',
    `The trainer's "accuracy" is NaN.`,
    'The trainer did not report "accuracy", only "loss".',
  ]);
  expect(readFileSync(first.trials[2].training.failure.log, 'utf8')).toContain('out of memory');
  expect(
    standingsOf(first).map(({ seeds, failed, values }) => [seeds, failed, values.accuracy.mean]),
  ).toEqual([
    [2, 1, expect.closeTo(0.2)],
    [1, 2, 0.6],
  ]);
  expect(describeExperiment(first)).toMatch(/Of 6 trials, 3 ran in .* and 3 failed\. Figures/);

  expect(describeExperiment(await run({}))).toContain('3 came from the cache');
  expect(calls).toEqual(['random 1', 'all 1', 'all 2']);
  const callsOf = async (...given) => (await run({}, ...given)) && calls.length;
  expect(await callsOf()).toBe(0);
  for (const options of [{ fresh: true }, { name: 'v2' }, { name: '' }, { name: '' }])
    expect(await callsOf(options)).toBe(6);
  expect(await callsOf({}, { 'd.csv': files['d.csv'].replace('0,1,', '0,2,') })).toBe(6);
});

test('a mistyped metric fails every trial, and its correction trains nothing again', async () => {
  const [curation, train] = [
    await open({ 'd.csv': csvOf(60) }, { cache: true }),
    vi.fn(() => ({ f1: 1 })),
  ];
  const run = (metric) => curation.compare({ ...asked, trainer: { train, name: 'v', metric } });
  await expect(run('f2')).rejects.toThrow(
    'Every trial failed. The trainer did not report "f2", only "f1".',
  );
  expect((await run('f1')).warnings).toEqual([
    expect.stringContaining('every subset got the same result'),
  ]);
  expect(train).toHaveBeenCalledTimes(4);
});

test('a recipe is trained on without each step and beside its random match, equal subsets once', async () => {
  const curation = await open({ 'd.csv': csvOf(60) });
  const steps = ["label != 'fox'", 'a > -9'].map((where) => ({
    kind: 'filter',
    parameters: { where },
  }));
  const trainer = vi.fn(({ labels, method }) => (method === 'random' ? NaN : new Set(labels).size));
  const found = await curation.compare({
    ...asked,
    budgets: [],
    recipes: [{ steps, method: 'none' }],
    trainer,
  });
  expect(trainer).toHaveBeenCalledTimes(6);
  const records = JSON.parse(reportText(found, 'json'));
  expect(records.map(({ score, stepVerdict }) => `${score} ${stepVerdict}`)).toEqual([
    '2 null',
    '3 hurt',
    '2 no-change',
    '3 hurt',
    '3 null',
  ]);
  expect(records[0]).toMatchObject({ randomOfSameSize: null, againstRandom: null });
  expect(reportText(found, 'html')).toContain('failed on: Random, as large as Cleaned');
});

test('trials run one at a time unless more are asked for, and a cancel aborts their signal', async () => {
  const curation = await open({ 'd.csv': csvOf(60) });
  const [job, signals] = [new Job(), []];
  const train = ({ signal }) => {
    if (signals.push(signal) === 3) setTimeout(() => job.cancel(), 50);
    return new Promise(() => {});
  };
  await expect(
    curation.compare({ ...asked, trainer: { train, parallel: 3 } }, job),
  ).rejects.toThrow('Cancelled');
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, true, true]);

  let running = 0;
  const alone = async () => {
    const others = running++;
    await new Promise((resolve) => setTimeout(resolve, 10));
    running--;
    return others;
  };
  const { trials } = await curation.compare({
    ...asked,
    budgets: [{ count: 5 }, { count: 9 }],
    trainer: alone,
  });
  expect(trials.map(({ values }) => values.score)).toEqual([0, 0, 0, 0, 0, 0]);
});

test('a fresh run forgets the results that it does not reach, and closing the dataset ends a trial', async () => {
  const curation = await open({ 'd.csv': csvOf(60) }, { cache: true });
  const run = (train, more?) =>
    curation.compare({ ...asked, ...more, trainer: { train, name: 'v', fresh: Boolean(more) } });
  await run(() => 1);
  await run(() => 2, { seeds: 1 });
  expect((await run(() => 3)).trials.map(({ values }) => values.score)).toEqual([2, 2, 3, 3]);
  await expect(run(() => new Promise(() => curation.close()), {})).rejects.toThrow('Cancelled');
});

test('token masks are those of the export', async () => {
  const curation = await open({ 'train.jsonl': jsonLines(records(20, (row) => row % 2)) });
  const run = { method: 'tokentune', budget: { count: 10 } };
  const masks = {};
  const trainer = ({ method, folder }) => {
    masks[method] = readFileSync(join(folder, 'masks.jsonl'), 'utf8').split('\n').filter(Boolean);
    return 1;
  };
  await curation.compare({ ...asked, seeds: 1, methods: [run.method], trainer });
  const { index, tokens, token_labels } = JSON.parse(masks[run.method][0]);
  const shown = await curation.tokens(run, index);
  expect([tokens, token_labels]).toEqual([shown.tokens, [...shown.mask]]);
  expect([masks[run.method].length, masks.random, token_labels.includes(0)]).toEqual([
    10,
    [],
    true,
  ]);
});
