import { cpSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { blobs } from '../worker/curation.fixture.ts';
import { learningLogits, writeRecording } from '../worker/signals/recorded/recording.fixture.ts';
import { workspace } from './winnow.fixture.ts';

const { run, write, path, remove } = workspace();
afterAll(remove);

function recordedData(name: string, seed: number) {
  const { rows, labels, truth } = blobs({ count: 200, noise: 0.1, seed });
  const lines = rows.map((row, at) => `${row},${labels[at]}\n`);
  write(`${name}.csv`, `a,b,c,d,e,f,g,h,label\n${lines.join('')}`);
  const plan = { rows: 200, epochs: 6, labels, logits: learningLogits(truth, 4, { labels }) };
  writeRecording(plan, path(`${name}-run`));
  return plan;
}

const plan = recordedData('old', 1);
const [FLAG, SOURCE] = [['--dynamics', 'old-run'], 'the recorded run "old-run" (6 epochs)'];
const read = (name: string) => readFileSync(path(name), 'utf8');

test('a recipe holds the recording by its content, repeats, and needs a new one for new data', () => {
  const select = ['select', 'old.csv', '-m', 'ccs', '-b', '20%', '--drop', 'wrong-labels', ...FLAG];
  const first = run(...select, '--save-recipe', 'recipe.json', '--card', 'card.html');
  expect(first.stderr).toContain(`Signals come from ${SOURCE}.`);
  expect(read('card.html').match(/Signals come from the recorded run/g)).toHaveLength(2);
  const { inputs, parameters, steps } = JSON.parse(read('recipe.json'));
  expect(inputs.map(({ file }) => file)).toEqual(['old.csv', 'old-run', 'old-run']);
  expect([parameters.dynamics, steps[0].parameters.dynamics]).toEqual(['old-run', 'old-run']);

  renameSync(path('old-run'), path('moved'));
  const repeated = run('select', '--recipe', 'recipe.json', '--dynamics', 'moved/recording.json');
  cpSync(path('moved'), path('old-run'), { recursive: true });
  expect(repeated).toMatchObject({ status: 0, stdout: first.stdout });
  writeRecording({ ...plan, epochs: [6] }, path('moved'));
  const grown = run('select', '--recipe', 'recipe.json', '--dynamics', 'moved');
  expect(grown.stderr).toContain('moved has the content of none of the inputs');

  recordedData('new', 2);
  const apply = ['select', 'new.csv', '--apply', 'recipe.json'];
  expect(run(...apply).stderr).toContain('Give a recorded run of the new rows with --dynamics.');
  expect(run(...apply, '--dynamics', 'new-run').stderr).toContain(
    'Signals come from the recorded run "new-run"',
  );
});

test('the flag is refused where nothing can use it, and so is an output inside the recording', () => {
  for (const words of [
    ['select', '-m', 'kmeans', '-b', '5'],
    ['compare', '--methods', 'kmeans'],
    ['queue'],
  ]) {
    const refused = run(...words, 'old.csv', ...FLAG);
    expect(refused).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Nothing here can use --dynamics'),
    });
  }
  const inside = run(
    'select',
    'old.csv',
    '-m',
    'aum',
    '-b',
    '5',
    ...FLAG,
    '-o',
    'old-run/kept.txt',
  );
  expect(inside.stderr).toContain('lies inside a recorded run');
  expect(existsSync(path('old-run/kept.txt'))).toBe(false);
});

test('audit and compare name the source in their JSON', () => {
  const findings = JSON.parse(run('audit', 'old.csv', ...FLAG, '--json').stdout);
  expect(findings[0]).toMatchObject({ issue: 'label', signalSource: SOURCE });
  const compare = [
    'compare',
    'old.csv',
    '--methods',
    'aum',
    '--budgets',
    '20%',
    '--seeds',
    '1',
    '--learner',
    'linear',
  ];
  const compared = run(...compare, ...FLAG, '--json', '-o', 'report.html');
  expect(JSON.parse(compared.stdout).map(({ signalSource }) => signalSource)).toEqual([
    null,
    SOURCE,
    null,
  ]);
  expect(compared.stderr).toContain('old-run has 40 of the 40 held-out rows');
  expect(read('report.html')).toContain('Signals for AUM come from the recorded run');
});

test('score writes each measure under its own name', () => {
  write('pair.csv', 'x,label\n1,a\n2,b\n');
  const logits = (epoch: number) => (epoch === 0 ? [0.9, 0.1] : [0.3, 0.7]).map(Math.log);
  writeRecording({ rows: 2, epochs: 2, logits, order: () => [0] }, path('pair'));
  const [header, first, second] = run('score', 'pair.csv', '--dynamics', 'pair').stdout.split('\n');
  const cells = header
    .split(',')
    .map((name, at) => [name, Number(first.split(',')[at]).toFixed(2)]);
  expect(Object.fromEntries(cells)).toEqual({
    index: '0.00',
    el2n: '0.99',
    forgetting: '1.00',
    aum: '0.67',
    confidence: '0.60',
    variability: '0.30',
    loss: '0.65',
    correctness: '0.50',
  });
  expect(second).toBe('1,,,,,,,');
});
