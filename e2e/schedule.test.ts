import { afterAll, expect, test } from 'vitest';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const { run, write, remove } = workspace();
afterAll(remove);
write('animals.csv', animalsCsv(200));

test('by default, RS2 deals out a tenth of the rows an epoch, as JSON Lines', () => {
  const { stdout, stderr } = run('schedule', 'animals.csv', '--epochs', '10', '--batch-size', '8');
  const rounds = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rounds.map(({ step }) => step)).toEqual([0, 3, 6, 9, 12, 15, 18, 21, 24, 27]);
  expect(rounds.flatMap(({ indices }) => indices).sort((a, b) => a - b)).toEqual([
    ...Array(200).keys(),
  ]);
  expect(rounds[5].learning_rates[0]).toBeCloseTo(0.5);
  expect(rounds[0].recipe).toMatchObject({ method: 'rs2', budget: '10%', epochs: 10 });
  expect(stderr).toContain('10 epochs (30 steps) on 200 of 200 rows');
});

test('a comparison sets a method beside full training, fixed random and RS2', () => {
  const flags = ['--methods', 'srs', '--epochs', '4', '--seeds', '2'];
  const { stdout } = run('schedule', 'animals.csv', '--compare', ...flags);
  expect(stdout).toMatch(/Against RS2 +Against fixed random\n/);
  expect(stdout).toMatch(/ srs +\d+ +[\d.]+ ± .*( +(within noise|(wins|loses) by [<\d. ]+)){2}\n/);
  for (const name of ['rs2', 'random', 'Full training'])
    expect(stdout).toMatch(RegExp(`\n[* ] ${name} `));
});

test('a setting of ACS enters it, and every schedule then distils a low-bit student', () => {
  const compare = (...flags) =>
    JSON.parse(
      run(
        'schedule',
        'animals.csv',
        '--compare',
        '--epochs',
        '1',
        '--seeds',
        '1',
        '--json',
        ...flags,
      ).stdout,
    );
  const [plain, distilled] = [compare(), compare('--set', 'acs.bits=3')];
  const entered = ({ laps }) => laps.map(({ method }) => method);
  expect(plain.basis).toContain('trained from scratch');
  expect(entered(distilled).filter((id) => !entered(plain).includes(id))).toEqual(['acs']);
  expect(distilled.student.bits).toBe(3);
  for (const { points } of distilled.laps)
    expect(points[0].value).toBe(distilled.student.untrainedAccuracy);
});

test('bad usage is refused before any file is read', () => {
  const { status, stderr } = run('schedule', 'missing.csv', '-o', 'plan.csv');
  expect([status, stderr]).toEqual([2, expect.stringContaining('.jsonl or .npz')]);
});
