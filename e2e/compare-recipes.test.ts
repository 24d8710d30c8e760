import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const { run, write, path, folder, remove } = workspace();
afterAll(remove);
write('animals.csv', animalsCsv());
const compare = (...words) => run('compare', 'animals.csv', '--learner', 'linear', ...words);
const recordsOf = (...words) => JSON.parse(compare(...words, '--json').stdout);

test('steps alone are compared, each with its verdict, and split by a column', () => {
  const words = [
    '--where',
    "label != 'fox'",
    '--where',
    'e0 > -100',
    '--drop',
    'leaks',
    '--split-by',
    'label',
  ];
  const { stdout, status } = compare(...words, '-o', 'steps.csv');
  expect(status).toBe(0);
  expect(stdout).toMatch(/Cleaned .* loses to random by/);
  expect(stdout).toMatch(/^1\. Filter: label != 'fox' .* No, it hurt by \d/m);
  expect(stdout).toMatch(/^2\. Filter: e0 > -100 +0 .* It dropped nothing\.$/m);
  expect(stdout).toMatch(/^3\. Leaks .* Not checked\./m);
  expect(stdout).toMatch(/^fox +\d+ +0\.0 ± 0\.0 /m);
  expect(readFileSync(path('steps.csv'), 'utf8')).toMatch(
    /^steps without step 1,own,720,.*,hurt,/m,
  );
});

test('a saved recipe gives the figures of the flags that made it, at its own budget', () => {
  const rules = ['--where', 'e3 > -1', '--max', 'pen=pen 0:10%'];
  run(
    'select',
    'animals.csv',
    ...rules,
    '-m',
    'herding',
    '-b',
    '20%',
    '--save-recipe',
    'mine.json',
  );
  const saved = recordsOf('--recipe', 'mine.json', '--methods', 'kcenter', '--seeds', '1');
  expect(saved.map(({ method, budget }) => `${method} at ${budget}`)).toEqual([
    'random at 20%',
    'kcenter at 20%',
    'mine at 20%',
    'mine without step 1 at 20%',
    'all at 100%',
  ]);
  const flagged = recordsOf(...rules, '--methods', 'herding', '--budgets', '20%', '--seeds', '1');
  const figures = ({ rows, accuracy, randomOfSameSize }) => [rows, accuracy, randomOfSameSize];
  expect(flagged.slice(1).map(figures)).toEqual(saved.slice(2).map(figures));
  expect(compare('--recipe', 'mine.json', '-o', 'mine.json').status).not.toBe(0);
});

test('a report names a benchmark without its folder', () => {
  const notes = Array.from(
    { length: 60 },
    (_, row) => `note ${row} on my ${row % 2 ? 'card' : 'loan'},${row % 2}`,
  );
  write('notes.csv', `text,label\n${notes.join('\n')}\n`);
  const benchmark = write('bench.jsonl', '{"question":"how many sheep are on the hill today"}\n');
  run('compare', 'notes.csv', '--against', benchmark, '--seeds', '1', '-o', 'report.html');
  const html = readFileSync(path('report.html'), 'utf8');
  expect(html).toContain('1. Benchmark leaks: bench.jsonl');
  expect(html).not.toContain(folder);
});

test.each([
  [[], 'Give what to compare'],
  [['--drop', 'duplicates', '--budgets', '10%'], 'A budget needs a method'],
  [['--where', 'e0 >'], 'e0 >'],
  [['--methods', 'random', '--split-by', 'pens'], 'no column "pens" to split by'],
])('%j is refused', (words, message) => {
  const { status, stderr } = compare(...words);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
});
