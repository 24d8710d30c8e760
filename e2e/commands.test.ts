import { createHash } from 'node:crypto';
import { existsSync, linkSync, readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { Job } from '../worker/compute/job.ts';
import { readTable } from '../worker/formats/read.ts';
import { animalsCsv, indicesIn, workspace } from './winnow.fixture.ts';

const { run, write, path, remove } = workspace();
afterAll(remove);
write('animals.csv', animalsCsv());
const select = (...words) => run('select', 'animals.csv', ...words);
const readNpy = async (name) => (await readTable(path(name), { job: new Job() })).columns[0];

test('inspect describes the sample, and says that its labels are corrupted', () => {
  const found = JSON.parse(run('inspect', 'sample', '--json').stdout);
  expect(found).toMatchObject({ rows: 6000, dimensions: 784, label: 'label', excluded: [] });
  expect(Object.keys(found.classes)).toHaveLength(10);
  expect(found.warnings[0]).toMatch(/10%.*corrupted on purpose/);
});

test("HyperCore drops most of the sample's corrupted labels, and little else", () => {
  const lines = readFileSync(new URL('../assets/sample/labels.csv', import.meta.url), 'utf8')
    .split('\n')
    .slice(1);
  const dropped = indicesIn(run('select', 'sample', '--method', 'hypercore', '--dropped').stdout);
  const caught = dropped.filter((row) => new Set(lines[row].split(',')).size === 2).length;
  expect(caught / 600).toBeGreaterThan(0.8);
  expect(caught / dropped.length).toBeGreaterThan(0.7);
});

test('methods lists each declaration', () => {
  const methods = JSON.parse(run('methods', '--json').stdout);
  expect(methods.map(({ id }) => id)).toEqual(
    expect.arrayContaining(['hypercore', 'bws', 'random', 'el2n', 'forgetting', 'aum']),
  );
  for (const method of methods)
    expect(Object.keys(method)).toEqual(
      expect.arrayContaining(['title', 'kind', 'needs', 'parameters']),
    );
});

test('every export format holds the same rows, and JSON holds the recipe', async () => {
  const words = ['--method', 'bws', '--budget', '10%', '--seed', '4', '--set', 'noisy=true'];
  const kept = indicesIn(select(...words).stdout);
  expect(kept).toHaveLength(90);
  for (const format of ['txt', 'csv', 'json', 'npy']) select(...words, '-o', `kept.${format}`);
  expect(indicesIn(readFileSync(path('kept.txt'), 'utf8'))).toEqual(kept);
  expect(readFileSync(path('kept.csv'), 'utf8')).toBe(`index\n${kept.join('\n')}\n`);
  expect([...(await readNpy('kept.npy')).values]).toEqual(kept);
  const sha256 = createHash('sha256').update(animalsCsv()).digest('hex');
  expect(JSON.parse(readFileSync(path('kept.json'), 'utf8'))).toMatchObject({
    indices: kept,
    recipe: {
      inputs: [{ file: 'animals.csv', sha256 }],
      method: 'bws',
      budget: '10%',
      seed: 4,
      parameters: { noisy: true, step: 5 },
    },
  });
  const dropped = indicesIn(select(...words, '--dropped').stdout);
  expect([...kept, ...dropped].sort((a, b) => a - b)).toEqual([...Array(900).keys()]);
});

test.each([
  ['select', '--method', 'hypercore'],
  ['select', '--method', 'bws', '--budget', '7%'],
  ['map'],
])('%s (%#) gives one result whatever the thread count or the cache', (command, ...words) => {
  write('many.csv', animalsCsv(10_500));
  const output = (...flags) => run(command, 'many.csv', ...words, ...flags).stdout;
  const first = output('--threads', '1');
  expect(first.length).toBeGreaterThan(1000);
  expect(output('--threads', '3', '--no-cache')).toBe(first);
  expect(output()).toBe(first);
});

test('--no-cache writes nothing', () => {
  const before = readdirSync(path('cache'));
  expect(select('--method', 'hypercore', '--seed', '77', '--no-cache').status).toBe(0);
  expect(readdirSync(path('cache'))).toEqual(before);
});

test('map writes a row for each source row', async () => {
  expect(run('map', 'animals.csv', '-o', 'xy.npy').status).toBe(0);
  const { shape, values } = await readNpy('xy.npy');
  expect([shape, values.filter(Number.isFinite).length]).toEqual([[2], 1800]);
});

test('a column named as the score is taken as one', () => {
  const words = ['--method', 'bws', '--budget', '3', '--set', 'score=e5', '--set', 'start=0'];
  const lines = animalsCsv().split('\n').slice(1);
  const scores = indicesIn(select(...words).stdout).map((row) => Number(lines[row].split(',')[5]));
  expect(scores.map((score) => score > 2)).toEqual([true, true, true]);
});

test('an export never replaces a source, under any name', () => {
  linkSync(path('animals.csv'), path('alias.csv'));
  expect(select('--method', 'random', '--budget', '5', '-o', 'alias.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("one of the dataset's own files"),
  });
  expect(readFileSync(path('animals.csv'), 'utf8')).toBe(animalsCsv());
});

write('ragged.csv', 'a,b,label\n1,2,x\n3,4,y,5\n6,7,x\n');
test.each([
  [1, 'inspect absent.csv', /absent.csv/],
  [1, 'inspect ragged.csv', /ragged.csv, line 3/],
  [1, 'serve ragged.csv --no-open', /ragged.csv, line 3/],
  [1, 'select animals.csv --method random --budget 901 -o out.txt', /901 rows.*only 900/],
  [1, 'select animals.csv --method random --budget 9 -o absent/out.txt', /folder does not exist/],
  [1, 'select animals.csv --method hypercore --no-label', /needs labels/],
  [2, 'select animals.csv', /--method/],
  [2, 'select animals.csv --method best', /no selection method "best".*hypercore/],
  [2, 'select animals.csv --method bws', /Give a budget/],
  [2, 'select animals.csv --method bws --budget 0.1', /not a budget/],
  [2, 'select animals.csv --method hypercore -o out.pdf', /cannot write .pdf/],
  [2, 'select animals.csv --method hypercore --seed x', /--seed/],
  [2, 'selcet animals.csv', /neither a command nor a file/],
])('exit %i and one line for: %s', (status, line, message) => {
  const outcome = run(...line.split(' '));
  expect(outcome).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(outcome.stderr.trim().split('\n')).toHaveLength(1);
  expect(existsSync(path('out.txt'))).toBe(false);
});
