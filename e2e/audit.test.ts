import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const space = workspace();
afterAll(space.remove);

const [header, ...lines] = animalsCsv(300).trim().split('\n');
space.write('train.csv', [header, ...lines, lines[5], '60,-60,60,-60,60,-60,cat,pen 0'].join('\n'));
space.write('test.csv', [header, lines[8]].join('\n'));

test('audit prints every kind of finding, and sums them up on stderr', () => {
  const { status, stdout, stderr } = space.run('audit', 'train.csv', '--test', 'test.csv');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^index,issue,score,suggestion\n/);
  expect(stdout).toContain('\n5,duplicate,1,\n300,duplicate,1,5\n');
  expect(stdout).toContain('\n8,leak,1,302\n');
  expect(stdout).toMatch(/\n301,outlier,[\d.]+,\n/);
  const labels = [...stdout.matchAll(/^(\d+),label,.*,(\w+)$/gm)];
  const right = labels.filter(([, row, name]) => name === ['cat', 'dog', 'fox'][row % 3]);
  expect(right.length).toBeGreaterThan(Math.max(10, 0.7 * labels.length));
  expect(stderr).toMatch(/noise rate is [\d.]+%\n {2}labelled \w+, looks like \w+/);
});

test('--threshold sets which rows are copies, and leaks are not counted without a split', () => {
  const nudged = lines[7].replace(/^[^,]+/, (value) => String(Number(value) + 0.001));
  space.write('near.csv', [header, ...lines, nudged].join('\n'));
  const { stdout, stderr } = space.run('audit', 'near.csv', '--no-label');
  expect(stdout).toMatch(/\n300,duplicate,0\.99\d*,7\n/);
  expect(stderr).toContain('Leaks: not checked');
  expect(space.run('audit', 'near.csv', '--no-label', '--threshold', '1').stdout).not.toContain(
    'duplicate',
  );
  expect(space.run('audit', 'near.csv', '--threshold', '80')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Give a number from 0.5 to 1.'),
  });
});

test('an unlabelled dataset still gets the other findings', () => {
  const { stdout, stderr } = space.run('audit', 'train.csv', '--no-label', '-o', 'issues.json');
  const records = JSON.parse(readFileSync(space.path('issues.json'), 'utf8'));
  expect(new Set(records.map(({ issue }) => issue))).toEqual(new Set(['duplicate', 'outlier']));
  expect(stdout).toBe('');
  expect(stderr).toContain('The labels were not checked');
});

test('a bad file of probabilities is bad input, and an unknown format bad usage', () => {
  space.write('p.csv', 'cat,dog,fox\n0.2,0.3,0.5\n');
  expect(space.run('audit', 'train.csv', '--probabilities', 'p.csv')).toMatchObject({
    status: 1,
    stderr: 'error: p.csv: it has 1 row, but train.csv has 302.\n',
  });
  expect(space.run('audit', 'train.csv', '-o', 'issues.npy').status).toBe(2);
});
