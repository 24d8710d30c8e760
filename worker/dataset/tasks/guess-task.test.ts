import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { npyOf } from '../../curation.fixture.ts';
import { encodeNpy } from '../../formats/npy-write.ts';
import { isMeasurement } from './measurements.ts';
import { besideText, datasetOf, recordsBesideText, times } from './tasks.fixture.ts';

const zipf = (random, count) => Math.floor(count ** random.next()) - 1;
const DRAWS = {
  'a sample of 1,000 classes': [false, 300, (random) => random.below(1000)],
  'all of 1,000 classes': [false, 20_000, (random) => random.below(1000)],
  'a sample of 10,000 classes': [false, 30_000, (random) => random.below(10_000)],
  '100 classes that keep their numbers': [false, 5000, (random) => 7 + 9 * random.below(100)],
  'classes from the commonest to the rarest': [false, 10_000, (random) => zipf(random, 101)],
  'a long tail of classes in any order': [false, 3000, (random) => (37 * zipf(random, 500)) % 500],
  ratings: [false, 1000, (random) => 1 + random.below(5)],
  'half stars': [false, 1000, (random) => (1 + random.below(10)) / 2],
  prices: [true, 5000, (random) => Math.round(2000 * Math.exp(random.normal()))],
  'a dozen prices': [true, 12, (random) => Math.round(2000 * Math.exp(random.normal()))],
  'evenly spread prices': [true, 2000, (random) => random.below(100_000)],
  counts: [true, 3000, (random) => Math.floor(-30 * Math.log(1 - random.next()))],
  ages: [true, 1000, (random) => Math.round(45 + 10 * random.normal())],
  'marks out of 100': [
    true,
    50_000,
    (random) => Math.round(25 * (random.next() + random.next() + random.next() + random.next())),
  ],
  changes: [true, 1000, (random) => random.below(61) - 30],
};

test.each(Object.entries(DRAWS))('%s', (_, [expected, count, draw]) => {
  for (const seed of [1, 2, 3]) {
    const random = new Random(seed);
    const values = Float64Array.from({ length: count }, () => draw(random));
    expect(isMeasurement({ kind: 'number', name: 'label', values })).toBe(expected);
  }
});

const AMOUNTS = times(40, (row) => Number((10 + ((row * 17) % 40) * 1.37).toFixed(2)));
const SPELLED = AMOUNTS.map(String);
const table = (header, cellsOf) => [header, ...AMOUNTS.map(cellsOf)].join('\n');
const size = (row) => ((row * 7) % 11) + 0.5;

test.each([
  ['target', { 'a.csv': table('size,target,kind', (y, row) => [size(row), y, 'ab'[row % 2]]) }],
  ['y', { 'a.csv': table('x1,y', (y, row) => [size(row), y]) }],
  [
    'decimal commas',
    {
      'a.csv': table('size;label', (y, row) => `${size(row)};${y.toFixed(2)}`.replaceAll('.', ',')),
    },
  ],
  [
    'currency signs',
    {
      'a.jsonl': recordsBesideText(
        'label',
        AMOUNTS.map((y) => `€${y.toFixed(2).replace('.', ',')}`),
      ),
    },
  ],
  [
    'a float32 array',
    {
      'x.npy': npyOf(AMOUNTS.map((_, row) => [size(row), 1])),
      'y.npy': encodeNpy(Float32Array.from(AMOUNTS), [40]),
    },
  ],
  ['libsvm', { 'a.svm': AMOUNTS.map((y, row) => `${y} 1:${size(row)} 3:1`).join('\n') }],
  [
    'ARFF',
    {
      'a.arff': table(
        '@relation a\n@attribute size numeric\n@attribute class numeric\n@data',
        (y, row) => [size(row), y],
      ),
    },
  ],
])('a regression is guessed: %s', async (_, files) => {
  expect(await datasetOf(files)).toMatchObject({ task: 'regression', spelled: SPELLED });
});

test('y beside x is a coordinate, and a price is only pointed to', async () => {
  const files = { 'a.csv': table('price,x,y', (y, row) => [y, size(row), size(row + 1) + row]) };
  const dropped = await datasetOf(files);
  expect(dropped).toMatchObject({
    task: 'none',
    warnings: [expect.stringContaining('To predict price')],
  });
  expect(await dropped.preview()).toMatchObject({ suggestedLabel: 'price', warnings: [] });
  for (const options of [{ label: 'price' }, { task: 'regression' }]) {
    const chosen = await datasetOf(files, options);
    expect(chosen.roles).toEqual({ features: ['x', 'y'], label: ['price'] });
    expect(await chosen.preview()).toMatchObject({ tasks: ['regression'], range: [10, 63.43] });
  }
});

test('as classification, a numeric target is a feature, as projects without a task have it', async () => {
  const files = { 'a.csv': table('size,target', (y, row) => [size(row), y]) };
  const { task, roles } = await datasetOf(files, { task: 'classification' });
  expect([task, roles]).toEqual(['none', { features: ['size', 'target'] }]);
});

test('ratings are classes, and can be numbers', async () => {
  const files = { 'a.csv': besideText({ label: times(40, (row) => (row % 5) - 1) }) };
  const guessed = await datasetOf(files);
  expect([guessed.task, guessed.spelled[0]]).toEqual(['classification', null]);
  expect((await guessed.preview()).tasks).toContain('regression');
  expect((await datasetOf(files, { task: 'regression' })).spelled[0]).toBe('-1');
});

test.each([1, 8])('%i stray words and an infinity leave their rows unlabelled', async (strays) => {
  const cells = ['?', 'inf', ...times(strays, () => 'call us'), ...AMOUNTS];
  const { task, spelled, warnings } = await datasetOf({ 'a.csv': besideText({ target: cells }) });
  expect([task, spelled]).toEqual(['regression', [...times(2 + strays, () => null), ...SPELLED]]);
  expect(warnings).toEqual([
    expect.stringMatching(
      new RegExp(`^a.csv, row 1, column "target": "inf.* ${strays} other row`, 'i'),
    ),
  ]);
});

test('a feature that repeats the number in another unit is left out, and one that is near it is not', async () => {
  const row = (y, at) => [y.toFixed(0), Math.log(y), -y, y + 3 * size(at), y];
  const { roles } = await datasetOf({ 'a.csv': table('rounded,log,negative,near,target', row) });
  expect(roles).toMatchObject({ features: ['near'], ignore: ['rounded', 'log', 'negative'] });
});

test.each(['regression', 'multi-label'])(
  '%s without a label column is still to be labelled',
  async (task) => {
    const dataset = await datasetOf(
      { 'a.csv': besideText({ id: times(30, (row) => row) }) },
      { task },
    );
    expect(dataset).toMatchObject({ task, label: null, spelled: times(30, () => null) });
  },
);

test.each([
  [
    { task: 'regression', label: 'kind' },
    /a.csv, column "kind": it holds values such as "a", and a regression/,
  ],
  [{ task: 'multi-label', label: 'target' }, /column "target": it does not hold sets of labels/],
  [{ task: 'classification', label: 'target' }, /different fractions.*choose regression/],
  [
    { task: 'regression', label: 'size,target' },
    /only one column can be the label of a regression/,
  ],
  [{ task: 'detection' }, /a.csv: there are no boxes in it/],
])('%o is refused', async (options, message) => {
  const files = { 'a.csv': table('size,target,kind', (y, row) => [size(row), y, 'ab'[row % 2]]) };
  await expect(datasetOf(files, options)).rejects.toThrow(message);
});

test('codes that a file keeps as text are classes, and reference answers are no labels', async () => {
  const codes = times(300, (row) => (row % 10 ? `${250 + (row % 40)}.${1 + (row % 8)}` : 'V45'));
  expect((await datasetOf({ 'a.csv': besideText({ label: codes }) })).task).toBe('classification');
  const answers = times(60, (row) => [
    `a long answer that says in more than twelve words what row ${row} is about`,
  ]);
  expect((await datasetOf({ 'a.jsonl': recordsBesideText('targets', answers) })).task).toBe('none');
});

test('a class that is guessed from its place alone names a price as its rival', async () => {
  const files = { 'a.csv': table('size,price,coast', (y, row) => [size(row), y, 'ab'[row % 2]]) };
  const { label, warnings } = await datasetOf(files);
  expect([label, warnings]).toEqual(['coast', [expect.stringMatching(/instead.*: price\.$/)]]);
});
