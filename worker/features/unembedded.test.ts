import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, prose } from '../audit/texts/prose.fixture.ts';
import { blobs, npyOf, open, work, writeFiles } from '../curation.fixture.ts';
import { openDataset } from '../curation.ts';
import { buildFeatures } from './features.ts';

function sourceFiles(seed) {
  const { random, words, mistyped } = prose(seed);
  const texts = Array.from({ length: 150 }, () => words(3 + random.below(40)));
  while (texts.length < 330)
    texts.push(mistyped(texts[random.below(texts.length)], random.below(4)));
  const records = [null, ' \u200b', ...texts].map((text, row) => ({ text, label: 'ab'[row % 2] }));
  return writeFiles({
    'a.jsonl': jsonLines(records.slice(0, 300)),
    'test.jsonl': jsonLines(records.slice(300)),
  });
}

test.each([1, 2])(
  'a run keeps the same rows, for the same reasons and recipe, seed %d',
  async (seed) => {
    const [path, testFile] = sourceFiles(seed);
    const steps = [{ kind: 'leaks' }, { kind: 'duplicates', parameters: { threshold: 0.85 } }];
    const run = { method: 'random', budget: { percent: 50 }, steps };
    const results = [];
    for (const embedText of [true, false]) {
      const options = { threads: 0, cache: false, testFiles: [testFile], embedText };
      const curation = await openDataset(path, options);
      const [table, recipe] = ['table.csv', 'recipe.json'].map((name) => join(dirname(path), name));
      await curation.export(run, { content: 'table', format: 'csv', side: 'kept', recipe }, table);
      const { excluded, warnings } = curation.summary;
      results.push([excluded, warnings, readFileSync(table, 'utf8'), readFileSync(recipe, 'utf8')]);
    }
    expect(results[1]).toEqual(results[0]);
    expect(results[0][0].map(({ row }) => row)).toEqual([0, 1]);
    expect(results[0][2]).toMatch(/near copy of row \d+/);
    expect(results[0][2]).toMatch(/copy of test row \d+/);
  },
);

test('refuses whatever would read the features', async () => {
  const curation = await openDataset(sourceFiles(1)[0], {
    threads: 0,
    cache: false,
    embedText: false,
  });
  const loose = [{ kind: 'duplicates', parameters: { threshold: 0.7 } }];
  const attempts = [
    () => curation.embedding(),
    () => curation.neighbours(5),
    () => curation.layout(),
    () => curation.audit(),
    () => curation.funnel({ steps: loose }),
    () => curation.funnel({ steps: [{ kind: 'outliers' }] }),
    ...['kcenter', 'el2n', 'auto'].map(
      (method) => () => curation.select({ method, budget: { count: 9 } }),
    ),
  ];
  for (const attempt of attempts)
    await expect((async () => attempt())()).rejects.toThrow('embedText: false');
});

test('gives different texts different keys in the disk cache', async () => {
  const keyOf = async (...texts) => {
    const curation = await open({ 'a.jsonl': jsonLines(texts) }, { embedText: false });
    return (await buildFeatures({ ...work(), disk: {} }, curation.workspace.edited.dataset, false))
      .key;
  };
  const [one, other] = ['the cat sat on the mat', 'the dog lay in the sun'];
  expect(await keyOf(one, other)).toBe(await keyOf(one, other));
  expect(await keyOf(one, other)).not.toBe(await keyOf(other, one));
});

test('changes nothing for vectors', async () => {
  const curation = await open({ 'x.npy': npyOf(blobs().rows) }, { embedText: false });
  expect(curation.embedding()).toHaveLength(400 * 8);
});
