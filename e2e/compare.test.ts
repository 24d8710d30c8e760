import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { animalsCsv, indicesIn, workspace } from './winnow.fixture.ts';

const { run, write, path, remove } = workspace();
afterAll(remove);
write('animals.csv', animalsCsv());
const line = (words) => run(...words.split(' '));

test('compare gives a record per method and budget, with random and all rows, on any threads', () => {
  const words =
    'compare animals.csv --methods hypercore,el2n --set el2n.skipErrors=false --budgets 5%,100,own --seeds 2 --json';
  const [records, again] = [' -o report.html', ' --threads 1 --no-cache'].map((more) =>
    JSON.parse(line(words + more).stdout),
  );
  expect(records.map(({ method, budget }) => `${method} ${budget}`)).toEqual([
    'random 5%',
    'random 100',
    'hypercore 5%',
    'hypercore 100',
    'hypercore own',
    'el2n 5%',
    'el2n 100',
    'all 100%',
  ]);
  const numbers = Object.fromEntries(
    ['accuracy', 'stderr', 'seconds'].map((name) => [name, expect.any(Number)]),
  );
  for (const record of records) expect(record).toMatchObject(numbers);
  expect(again.map(({ accuracy }) => accuracy)).toEqual(records.map(({ accuracy }) => accuracy));
  expect(readFileSync(path('report.html'), 'utf8')).toContain('loses to random');
});

test('every method gives the same from the disk cache, and on any number of threads', () => {
  const ids = JSON.parse(line('methods --json').stdout)
    .filter(({ kind, needs }) => kind === 'subset' && !needs.includes('text'))
    .map(({ id }) => id);
  const words = `compare animals.csv --methods ${ids} --budgets 7% --seeds 1 --learner linear --json`;
  const [cold, cached, single] = [' --threads 3', ' --threads 2', ' --threads 1 --no-cache'].map(
    (more) => JSON.parse(line(words + more).stdout).map(({ seconds, ...result }) => result),
  );
  expect(cold).toHaveLength(ids.length + 1);
  expect(cached).toEqual(cold);
  expect(single).toEqual(cold);
}, 180_000);

test('weights reach the exports, and a format without room for them says so', () => {
  const words = 'select animals.csv --method protras --budget 20';
  expect(line(words).stderr).toContain("no place for the method's weights");
  line(`${words} -o kept.json`);
  const { indices, weights } = JSON.parse(readFileSync(path('kept.json'), 'utf8'));
  expect(weights.reduce((sum, weight) => sum + weight)).toBe(900);
  line(`${words} -o kept.csv`);
  expect(readFileSync(path('kept.csv'), 'utf8')).toBe(
    `index,weight\n${indices.map((row, at) => `${row},${weights[at]}\n`).join('')}`,
  );
  const subset = line(`${words} --export subset`).stdout.trim().split('\n');
  expect(subset.map((cells) => cells.split(',').at(-1))).toEqual([
    'weight',
    ...weights.map(String),
  ]);
});

test('pins come as a list or as an earlier export', () => {
  const first = indicesIn(line('select animals.csv --method random --budget 10').stdout);
  line('select animals.csv --method random --budget 10 -o first.csv');
  const second = indicesIn(
    line('select animals.csv --method random --budget 10 --pin-out first.csv --pin-in 898,899')
      .stdout,
  );
  expect([second.length, second.slice(-2), second.filter((row) => first.includes(row))]).toEqual([
    10,
    [898, 899],
    [],
  ]);
});

test('a target file steers PDS, and its rows are never selected', () => {
  const [header, ...lines] = animalsCsv(1200).trim().split('\n');
  write(
    'foxes.csv',
    [header, ...lines.slice(900).filter((cells) => cells.includes('fox'))].join('\n'),
  );
  const { stdout, stderr } = line('select animals.csv --method pds --budget 50 --target foxes.csv');
  expect(stderr).not.toMatch(/stand/);
  expect(Math.max(...indicesIn(stdout))).toBeLessThan(900);
  expect(indicesIn(stdout)).not.toEqual(
    indicesIn(line('select animals.csv --method pds --budget 50').stdout),
  );
});

test.each([
  [2, 'compare animals.csv --methods best', /no selection method "best"/],
  [2, 'compare animals.csv --methods bws --budgets 1%,x', /"x" is not a budget/],
  [2, 'compare animals.csv --methods bws --set noisy=true', /METHOD.NAME=VALUE/],
  [1, 'compare animals.csv --methods bws --budgets 800', /only 720/],
  [1, 'select animals.csv --method random --budget 5 --pin-in animals.csv', /animals.csv, line 1/],
])('exit %i and one line for: %s', (status, words, message) => {
  const outcome = line(words);
  expect(outcome).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(outcome.stderr.trim().split('\n')).toHaveLength(1);
});
