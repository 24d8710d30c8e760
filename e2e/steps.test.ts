import { readFileSync, renameSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Random } from '../worker/compute/random.ts';
import { animalsCsv, indicesIn, workspace } from './winnow.fixture.ts';

const place = workspace();
afterAll(place.remove);

const random = new Random(8);
const word = () => Array.from({ length: 5 }, () => 'abcdefghijklmnop'[random.below(16)]).join('');
const sentence = (count) => Array.from({ length: count }, word).join(' ');
const lines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const read = (name) => readFileSync(place.path(name), 'utf8');
const recordsIn = (name) =>
  read(name)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const questions = Array.from({ length: 12 }, () => sentence(20));

/** `count` good rows, and then one of each fault. */
function week(count, extra = {}) {
  const good = Array.from({ length: count }, () => ({
    text: sentence(24),
    licence: 'mit',
    fault: null,
  }));
  const bad = [
    { text: sentence(24), licence: 'nc', fault: 'licence' },
    { text: sentence(3), licence: 'mit', fault: 'short' },
    { text: good[2].text, licence: 'mit', fault: 'copy' },
    { text: `Solve this: ${questions[3].toUpperCase()}`, licence: 'mit', fault: 'leak' },
  ];
  return lines([...good, ...bad].map((record) => ({ ...record, ...extra })));
}

const STEPS = [
  '--where',
  "licence != 'nc' and words >= 20",
  '--drop',
  'duplicates',
  '--against',
  'bench.jsonl',
];
const first = ['select', 'week1.jsonl', '--no-label', ...STEPS];

beforeAll(() => {
  place.write('week1.jsonl', week(40));
  place.write('new/week2.jsonl', week(60, { notes: 'a column that is new this week' }));
  place.write('bench.jsonl', lines(questions.map((question) => ({ question }))));
  place.write('animals.csv', animalsCsv(300));
  place.run(
    ...first,
    '-m',
    'random',
    '-b',
    '50%',
    '--pin-in',
    '1',
    '-o',
    'kept.txt',
    '--save-recipe',
    'recipe.json',
  );
});

test('steps clean without a method, print the funnel, and give the table its reasons', () => {
  const { status, stderr } = place.run(...first, '--export', 'table', '-o', 'table.jsonl');
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /Source +44\nFilter: licence.* -2 +42\nDuplicates +-1 +41\nBenchmark leaks: bench.jsonl +-1 +40\n/,
  );
  const table = recordsIn('table.jsonl');
  expect(table.filter(({ keep, fault }) => keep !== (fault === null))).toEqual([]);
  expect(table.slice(39).map(({ reason }) => reason)).toEqual([
    null,
    'fails licence != \'nc\' (licence is "nc")',
    'fails words >= 20 (words is 3)',
    'exact copy of row 2',
    'shares 20 words in a row with benchmark row 3',
  ]);
});

test('a recipe with steps repeats exactly, also with its flags and a renamed benchmark', () => {
  expect(indicesIn(read('kept.txt'))).toHaveLength(20);
  expect(read('recipe.json')).not.toContain(place.folder);
  const again = place.run(...first, '--recipe', 'recipe.json');
  expect([again.stdout, again.stderr]).toEqual([
    read('kept.txt'),
    expect.stringContaining('the same rows'),
  ]);
  renameSync(place.path('bench.jsonl'), place.path('other.jsonl'));
  const renamed = place.run('select', '--recipe', 'recipe.json', '--against', 'other.jsonl');
  renameSync(place.path('other.jsonl'), place.path('bench.jsonl'));
  expect(renamed.stdout).toBe(read('kept.txt'));
  const contrary = place.run('select', '--recipe', 'recipe.json', '--drop', 'outliers');
  expect([contrary.status, contrary.stderr]).toEqual([2, expect.stringContaining('contradicts')]);
});

test("a recipe's rules apply to next week's data, and its row numbers do not", () => {
  const refused = place.run('select', 'new/week2.jsonl', '--recipe', 'recipe.json');
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('--apply')]);

  const words = ['select', 'new/week2.jsonl', '--apply', 'recipe.json'];
  const { status, stderr } = place.run(
    ...words,
    '--export',
    'subset',
    '-o',
    'rows.jsonl',
    '--save-recipe',
    'second.json',
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(/also holds pins[^]*Source +64\n[^]*Select: Random, 50% +-30 +30/);
  expect(recordsIn('rows.jsonl').map(({ fault }) => fault)).toEqual(Array(30).fill(null));
  const [before, after] = ['recipe.json', 'second.json'].map((name) => JSON.parse(read(name)));
  expect([after.steps, after.columns.text, after.pins]).toEqual([
    before.steps,
    ['text'],
    undefined,
  ]);

  const changed = place.run(
    ...words,
    '-b',
    '100%',
    '--set',
    'contamination.rule=lm-eval',
    '--set',
    'contamination.run=30',
  );
  expect(indicesIn(changed.stdout)).toEqual([...Array(60).keys(), 63]);
});

test("a recipe's tokenizer is not downloaded unasked", () => {
  const recipe = {
    ...JSON.parse(read('recipe.json')),
    budget: '200tokens',
    tokenizer: 'some/model',
  };
  place.write('foreign.json', JSON.stringify(recipe));
  const { status, stderr } = place.run('select', 'week1.jsonl', '--apply', 'foreign.json');
  expect([status, stderr]).toEqual([1, expect.stringContaining('give --tokenizer some/model')]);
});

test('data without the columns of a recipe is refused by name', () => {
  const { status, stderr } = place.run('select', 'animals.csv', '--apply', 'recipe.json');
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('animals.csv has no column "text"'),
  ]);
});

test.each([
  [['--drop', 'dupes'], 2, '--drop takes duplicates'],
  [['--where', 'words >'], 2, 'ends before the condition is complete'],
  [['--where', 'wrods > 3'], 1, 'no column or measure "wrods"'],
  [['--drop', 'duplicates', '-b', '10'], 2, 'A budget needs a method'],
  [['--drop', 'duplicates', '--set', 'outliers.threshold=0.6'], 2, 'a step that is not asked for'],
  [['--drop', 'duplicates', '--set', 'duplicates.treshold=1'], 2, 'This step has no parameter'],
  [['--against', 'absent.jsonl'], 1, 'absent.jsonl'],
  [['--against', 'bench.jsonl', '-o', 'bench.jsonl'], 1, 'bench.jsonl'],
])('%j is refused', (flags, code, message) => {
  const before = read('bench.jsonl');
  const { status, stdout, stderr } = place.run('select', 'week1.jsonl', ...flags);
  expect([status, stdout, stderr]).toEqual([code, '', expect.stringContaining(message)]);
  expect(read('bench.jsonl')).toBe(before);
});

test('a step that could find nothing says so', () => {
  const { stderr } = place.run(
    'select',
    'animals.csv',
    '--drop',
    'leaks',
    '--against',
    'bench.jsonl',
  );
  expect(stderr).toContain('animals.csv has no text, so there is nothing to compare');
  expect(stderr).toMatch(/Leaks +not checked +300\nBenchmark leaks: bench.jsonl +not checked +300/);
});

test.each([
  [
    ['--against', 'bench.jsonl', '--fail-on', 'leaks'],
    3,
    'failed: leaks: 1 row, and the limit is 0.',
  ],
  [
    ['--against', 'bench.jsonl', '--fail-on', 'leaks=1,duplicates=5%'],
    0,
    'Leaks: 1 row, matching 1 row of bench.jsonl',
  ],
  [['--fail-on', 'duplicates=2%'], 3, 'the limit is 2% of 44'],
  [['--fail-on', 'leaks'], 3, 'failed: leaks could not be checked.'],
  [['--fail-on', 'typos'], 2, '--fail-on takes'],
])('audit %j exits with %i', (flags, code, message) => {
  const { status, stderr } = place.run('audit', 'week1.jsonl', '--no-label', ...flags);
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
});

test("an audit's findings against a benchmark can be pinned out", () => {
  place.run('audit', 'week1.jsonl', '--no-label', '--against', 'bench.jsonl', '-o', 'findings.csv');
  expect(read('findings.csv')).toContain('43,leak,1,bench.jsonl row 3\n');
  const { stdout } = place.run(
    'select',
    'week1.jsonl',
    '-m',
    'none',
    '--pin-out',
    'findings.csv',
    '--dropped',
  );
  expect(indicesIn(stdout)).toEqual(expect.arrayContaining([42, 43]));
});
