/** The task is guessed on public data, with no flag but the name of a table's label. */
import { afterAll, expect, test } from 'vitest';
import { Job } from '../../worker/compute/job.ts';
import { readDataset } from '../../worker/curation.ts';
import { workspace } from '../winnow.fixture.ts';
import { publicFile } from './public-data.fixture.ts';

const place = workspace();
afterAll(place.remove);

async function previewOf(name) {
  const curation = readDataset([publicFile(name)], { threads: 0, cache: false });
  const preview = await curation.preview({}, new Job()).finally(() => curation.close());
  const counts = Object.fromEntries(preview.classes.map(({ name, count }) => [name, count]));
  return { ...preview, counts };
}

test('the price of diamonds is a regression, in which x, y and z are features', async () => {
  const { stdout } = place.run(
    'inspect',
    publicFile('tables/diamonds.csv'),
    '--label',
    'price',
    '--json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    task: 'regression',
    range: [326, 18_823],
    dimensions: 26,
    warnings: [],
  });
  expect(await previewOf('tables/diamonds.csv')).toMatchObject({
    task: 'none',
    suggestedLabel: 'price',
  });
});

// The counts are of the second column's text, split at its commas.
test('GoEmotions has 28 labels, which its folder names', async () => {
  const [train, whole] = [await previewOf('goemotions/train.tsv'), await previewOf('goemotions')];
  expect(train).toMatchObject({
    task: 'multi-label',
    counts: { 1: 2328, 10: 2022, 20: 1581 },
    warnings: [],
  });
  expect(whole).toMatchObject({
    splits: { train: 43_410, test: 5427 },
    counts: { grief: 83, neutral: 16006 },
  });
  expect([train.classes.length, whole.classes.length]).toEqual([28, 28]);
});

test.each(['multi-hot-labels.jsonl', 'multi-label-int-lists.jsonl'])(
  '%s has 3 labels',
  async (name) => {
    const { task, counts } = await previewOf(`../cases/${name}`);
    expect([task, Object.keys(counts)]).toEqual(['multi-label', ['0', '1', '2']]);
  },
);
