import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { animalsCsv, indicesIn, workspace } from './winnow.fixture.ts';

const { run, write, path, remove } = workspace();
afterAll(remove);

const lines = animalsCsv(240).trim().split('\n');
write('animals.csv', `${lines.join('\n')}\n`);
write('bare.csv', `${lines.map((line) => line.split(',').slice(0, 6).join()).join('\n')}\n`);
const truthOf = (row) => ['cat', 'dog', 'fox'][row % 3];
const cellsIn = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

test('queue, answer, queue again, and export the labels', () => {
  const first = run('queue', 'bare.csv', '--budget', '12', '-o', 'first.csv');
  expect(first.stderr).toContain('Queued 12 rows by usl');
  const asked = cellsIn(readFileSync(path('first.csv'), 'utf8')).map(([index]) => Number(index));
  write('answers.csv', `index,label\n${asked.map((row) => `${row},${truthOf(row)}\n`).join('')}`);

  const second = run('queue', 'bare.csv', '--answers', 'answers.csv', '--budget', '200');
  expect(second.stderr).toContain('by usl, with 12 labels');
  expect(new Set([...asked, ...indicesIn(second.stdout)]).size).toBe(212);

  write('later.csv', `index,label\n${asked[0]},${truthOf(asked[0] + 1)}\n`);
  const labels = run('labels', 'bare.csv', '--answers', 'answers.csv', '--edits', 'later.csv');
  const rows = cellsIn(labels.stdout);
  expect(rows[asked[0]].slice(1, 5)).toEqual([truthOf(asked[0] + 1), '', 'import', 'relabelled']);
  expect(rows.filter(([, label]) => label !== '')).toHaveLength(12);
});

test('a labelled dataset is queued as if it were not, and its answers are never written over', () => {
  write('one.csv', 'index,label\n5,cat\n');
  const queued = run('queue', 'animals.csv', '--edits', 'one.csv', '-m', 'random', '-b', '100%');
  expect(queued.stderr).toMatch(/labels are ignored.*--simulate/);
  expect(indicesIn(queued.stdout)).toHaveLength(239);
  expect(indicesIn(queued.stdout)).not.toContain(5);

  expect(run('queue', 'animals.csv', '--edits', 'one.csv', '-o', 'one.csv').status).toBe(1);
  expect(readFileSync(path('one.csv'), 'utf8')).toBe('index,label\n5,cat\n');
});

test('a simulation sets each method beside random', () => {
  const flags = ['--methods', 'margin', '--budget', '10', '--rounds', '2', '--seeds', '2'];
  const { stdout } = run('queue', 'animals.csv', '--simulate', ...flags);
  expect(stdout).toMatch(/Labels +random +margin\n10 .*\n20 /);
  expect(stdout).toMatch(/\n[* ] margin .*random/);
});
