/** Inputs on which Winnow once went wrong, from the folder `cases` beside the public data. */
import { afterAll, expect, test } from 'vitest';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { Job } from '../../worker/compute/job.ts';
import { openDataset } from '../../worker/curation.ts';
import { tableOf } from '../../worker/curation.fixture.ts';
import { pseudoLabels } from '../../worker/methods/dash/dash.ts';
import { queue } from '../../worker/methods/queue/next-batch.ts';
import { indicesIn, workspace } from '../winnow.fixture.ts';
import { publicFile } from './public-data.fixture.ts';

const place = workspace();
afterAll(place.remove);

const caseFile = (name) => publicFile(`../cases/${name}`);
const open = (name) => openDataset([caseFile(name)], { threads: 0, cache: false });

function countsOf(labels) {
  const counts = {};
  for (const label of labels) counts[label] = (counts[label] ?? 0) + 1;
  return counts;
}

test.each([
  ['minus-one-test-labels', 'label', { 0: 20, 1: 20, 2: 20, unlabelled: 15 }],
  ['class-named-NA.csv', 'label', { NA: 20, EU: 20, APAC: 20 }],
  ['partitioned-by-label', 'label', { x: 40, y: 40 }],
  ['label-studio-export.json', 'topic', { kitchen: 10, bike: 10, music: 10 }],
  ['fasttext-labels.txt', 'label', { kitchen: 20, bike: 20 }],
])('%s has its classes', async (name, label, counts) => {
  const { summary } = await open(name);
  const names = Array.from(summary.labels, (at) => summary.classes[at]?.name ?? 'unlabelled');
  expect([summary.label, countsOf(names)]).toEqual([label, counts]);
});

test.each([
  ['pandas-index-saved-twice.csv', 80, 3],
  ['word2vec-count-header.vec', 10, 8],
])('%s has %i rows of %i features', async (name, rowCount, dimensions) => {
  expect((await open(name)).summary).toMatchObject({ rowCount, dimensions });
});

test.each(['small-text.csv', 'minus-one-test-labels'])('a linear model learns %s', async (name) => {
  const request = { methods: [], budgets: [{ percent: 50 }], learner: 'linear', seeds: 1 };
  const { trials } = await (await open(name)).compare(request);
  expect(trials.find(({ method }) => method === 'all').values.accuracy).toBeGreaterThan(95);
});

test.each(['csv', 'jsonl', 'parquet'])('labels from folders are exported to %s', async (format) => {
  const out = place.path(`subset.${format}`);
  place.run(
    'select',
    caseFile('partitioned-by-label'),
    '-m',
    'random',
    '-b',
    '100%',
    '--export',
    'subset',
    '-o',
    out,
  );
  expect(countsOf((await tableOf([out])).cells.label)).toEqual({ x: 40, y: 40 });
});

test('the longest of preference pairs are those with the longest chosen turn', () => {
  const file = caseFile('dpo-messages-with-chosen-turn.jsonl');
  expect(indicesIn(place.run('select', file, '-m', 'longest', '-b', '3').stdout)).toEqual([
    12, 25, 28,
  ]);
});

test.each(['white-on-transparent-pictures', 'dim-16bit-pictures', 'unix-seconds.csv'])(
  '%s has no duplicates',
  (name) => expect(place.run('audit', caseFile(name)).stderr).toContain('Duplicates: 0 rows'),
);

test('Auto keeps every class of photographs that the built-in features tell apart poorly', async () => {
  const file = caseFile('photos-with-clean-labels.parquet');
  const { stdout, stderr } = place.run('select', file, '-m', 'auto', '-b', '30%');
  const { label } = (await tableOf([file])).cells;
  const counts = Object.values(countsOf(indicesIn(stdout).map((row) => label[row])));
  expect(counts).toHaveLength(10);
  expect(Math.min(...counts)).toBeGreaterThanOrEqual(50);
  expect(stderr).not.toContain('look wrong');
});

test('after two batches of labels, over 90% of the proposed intents are right', async () => {
  const name = 'four-intents-unlabelled.csv';
  const { text, category } = (await tableOf([publicFile('banking77/train.csv')])).cells;
  const intentOf = new Map(text.map((own, row) => [own, category[row]]));
  const truth = (await tableOf([caseFile(name)])).cells.text.map((own) => intentOf.get(own));
  const curation = await open(name);
  for (const method of ['usl', 'margin']) {
    const { rows } = await queue(curation.workspace, { method, budget: { count: 50 } }, new Job());
    const relabel = Array.from(rows, (row) => ({
      rows: [row],
      label: truth[row],
      origin: 'curator',
    }));
    curation.edit({ edit: { relabel } });
  }
  const { labels } = await pseudoLabels(curation.workspace, {}, new Job());
  const { classNames } = curation.workspace.edited.whole.target;
  const proposed = [...labels.keys()].filter((row) => labels[row] !== UNLABELLED);
  const right = proposed.filter((row) => classNames[labels[row]] === truth[row]);
  expect(proposed.length).toBeGreaterThan(truth.length / 2);
  expect(right.length / proposed.length).toBeGreaterThan(0.9);
});
