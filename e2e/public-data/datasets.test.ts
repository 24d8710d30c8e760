import sharp from 'sharp';
import { afterAll, expect, test } from 'vitest';
import { openDataset } from '../../worker/curation.ts';
import { indicesIn, workspace } from '../winnow.fixture.ts';
import { publicFile } from './public-data.fixture.ts';

const { run, remove } = workspace();
afterAll(remove);

test.each([
  ['tables/penguins.csv', 344, 'species', 3],
  ['tables/titanic.csv', 891, 'survived', 2],
  ['protras/s-set1.csv', 5000, 'label', 15],
  ['protras/s-set2.csv', 5000, 'label', 15],
  ['protras/s-set3.csv', 5000, 'label', 0],
  ['protras/s-set4.csv', 5000, 'label', 0],
  ['protras/mopsi-finland.csv', 13_467, 'label', 0],
  ['protras/jain.csv', 373, 'label', 2],
])('%s has its published rows and classes', (file, rows, label, classes) => {
  const found = JSON.parse(run('inspect', publicFile(file), '--json').stdout);
  expect([found.rows, found.label, Object.keys(found.classes).length]).toEqual([
    rows,
    classes > 0 ? label : null,
    classes,
  ]);
});

test.each(['tables/penguins.csv', 'protras/s-set1.csv'])(
  'HyperCore keeps nearly all of the clean %s',
  (file) => {
    const { rows } = JSON.parse(run('inspect', publicFile(file), '--json').stdout);
    const kept = indicesIn(run('select', publicFile(file), '--method', 'hypercore').stdout);
    expect(kept.length / rows).toBeGreaterThan(0.95);
  },
);

test.each([
  [['banking77/train.csv'], { rows: 10_003, label: 'category', dimensions: 256 }, 77],
  [['banking77/test.csv'], { rows: 3080, label: 'category' }, 77],
  [['banking77'], { splits: { train: 10_003, test: 3080 } }, 77],
  [['gsm8k/test.jsonl'], { rows: 1319, features: expect.stringContaining('question, answer') }, 0],
  [['gsm8k/example_model_solutions.jsonl'], { rows: 1319 }, 0],
  [['parquet/digits.parquet'], { rows: 1797, label: 'labels', dimensions: 64 }, 10],
  [['parquet/neuro_terms_embeddings.parquet'], { rows: 295, dimensions: 384 }, 0],
  [['parquet/flights-200k.arrow'], { rows: 200_000, dimensions: 3 }, 0],
  [['parquet/financial_classification-train.arrow'], { rows: 14_388 }, 0],
  [['projector/vecs.tsv', 'projector/meta.tsv'], { rows: 999, dimensions: 16 }, 0],
  [['projector'], { rows: 999, dimensions: 16 }, 0],
  [['parquet/nulls.snappy.parquet'], { rows: 8, dimensions: 0 }, 0],
  [['parquet/list_columns.parquet'], { rows: 3, dimensions: 0 }, 0],
  [['parquet/delta_byte_array.parquet'], { rows: 1000 }, 0],
  [['parquet/datapage_v2.snappy.parquet'], { rows: 5 }, 0],
  [['images'], { rows: 8, excluded: [] }, 0],
])('%j opens as published', (files, expected, classes) => {
  const found = JSON.parse(run('inspect', ...files.map(publicFile), '--json').stdout);
  expect(found).toMatchObject(expected);
  expect(Object.keys(found.classes)).toHaveLength(classes);
});

test('the four articles without a vector are reported, and shift no index', () => {
  const file = publicFile('parquet/feuilleton_embeddings.parquet');
  const { classes, excluded } = JSON.parse(run('inspect', file, '--json').stdout);
  const missing = [170, 296, 627, 999];
  expect(classes).toEqual({ fiction: 649, 'non-fiction': 744 });
  expect(excluded.map(({ row }) => row)).toEqual(missing);
  const dropped = run('select', file, '--method', 'random', '--budget', '100%', '--dropped');
  expect(indicesIn(dropped.stdout)).toEqual(missing);
});

test('all eight EXIF orientations come out upright', async () => {
  const curation = await openDataset(publicFile('images'), { threads: 0, cache: false });
  const thumbnails = await curation.rows([0, 1, 2, 3, 4, 5, 6, 7]);
  const pixels = await Promise.all(
    thumbnails.map(({ picture }) => sharp(picture).raw().toBuffer({ resolveWithObject: true })),
  );
  const [{ data: upright }] = pixels;
  for (const { data, info } of pixels) {
    expect([info.width, info.height]).toEqual([107, 160]);
    // They differ in a printed digit; a mirrored copy differs ten times as much.
    const difference =
      data.reduce((sum, value, at) => sum + Math.abs(value - upright[at]), 0) / data.length;
    expect(difference).toBeLessThan(3);
  }
});
