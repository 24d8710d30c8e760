/** No output replaces an input, under any of its names, and the choices of an export are repeated. */
import { linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { openDataset } from '../worker/index.ts';
import { clientOf } from './served.fixture.ts';
import { animalsCsv, workspace } from './winnow.fixture.ts';

const place = workspace();
afterAll(place.remove);

const REFUSAL = 'Winnow never changes those';
const SELECT = ['select', 'a.csv', '-m', 'random', '-b', '5'];
const textOf = (name) => readFileSync(place.path(name), 'utf8');
place.write('a.csv', animalsCsv(60));
place.write('edits.csv', 'index,label\n0,=dog\n');

function succeed(...words) {
  const { status, stdout, stderr } = place.run(...words);
  expect(status, stderr).toBe(0);
  return stdout;
}

function expectRefusal(input, ...words) {
  const before = textOf(input);
  expect(place.run(...words)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(REFUSAL),
  });
  expect(textOf(input)).toBe(before);
}

test('a recipe and a file of edits are not replaced through a link', () => {
  succeed(...SELECT, '-o', 'recipe.json');
  symlinkSync('recipe.json', place.path('soft.json'));
  linkSync(place.path('edits.csv'), place.path('hard.csv'));
  expectRefusal('recipe.json', 'select', '--recipe', 'recipe.json', '-o', 'soft.json');
  expectRefusal('edits.csv', ...SELECT, '--edits', 'edits.csv', '--save-recipe', 'hard.csv');
});

test('a file that a source folder links to, or reads at its top, is not replaced', () => {
  place.write('blob.csv', 'x,y\n0.5,1.5\n2.5,0.25\n1.5,3.5\n');
  mkdirSync(place.path('snapshot'));
  symlinkSync('../blob.csv', place.path('snapshot/data.csv'));
  place.write('snapshot/labels.txt', 'a\nb\na\n');
  for (const output of ['blob.csv', 'snapshot/labels.txt'])
    expectRefusal(output, 'select', 'snapshot', '-m', 'random', '-b', '2', '-o', output);
});

test('the library guards what earlier calls read, but labels may replace their edits', async () => {
  const curation = await openDataset(place.path('a.csv'), { threads: 0, cache: false });
  const path = place.write('answers.csv', 'index,label\n0,dog\n');
  const probabilities = place.write(
    'p.csv',
    `cat,dog,fox\n${'.8,.1,.1\n.1,.8,.1\n.1,.1,.8\n'.repeat(20)}`,
  );
  const run = { method: 'random', budget: { percent: 10 } };
  await curation.readAnswers({ path });
  await curation.audit({ probabilities });
  const choice = { content: 'indices', format: 'csv', side: 'kept' };
  await expect(curation.export(run, choice, path)).rejects.toThrow(REFUSAL);
  await expect(curation.write(probabilities, '')).rejects.toThrow(REFUSAL);
  await expect(curation.exportLabels({ format: 'csv', path: probabilities })).rejects.toThrow(
    REFUSAL,
  );
  await curation.exportLabels({ format: 'csv', path });
  expect(textOf('answers.csv')).toContain('original_label');
  curation.close();
});

test('neither a route nor a command replaces the project', async () => {
  const server = await place.start('serve', '--no-open');
  const { ask, resultOf } = clientOf(server);
  try {
    const { id } = await ask('POST', 'datasets', { paths: [place.path('a.csv')] });
    await resultOf(id, 'open');
    await ask('POST', `projects/${id}/save-as`, { path: place.path('mine.winnow') });
    symlinkSync('mine.winnow', place.path('project.csv'));
    const request = { format: 'csv', path: place.path('project.csv') };
    await expect(resultOf(id, 'exportLabels', request)).rejects.toThrow(REFUSAL);
  } finally {
    await server.stop();
  }
  expectRefusal('mine.winnow', 'labels', 'mine.winnow', '-o', 'project.csv');
});

test('a recipe repeats the choices that change bytes, from an Arrow file or a dataset too', () => {
  const run = [...SELECT, '--pin-in', '0', '--edits', 'edits.csv', '--label-history'];
  const first = succeed(
    ...run,
    '--export',
    'subset',
    '--spreadsheet-safe',
    '--save-recipe',
    'r.json',
  );
  expect(first).toMatch(/label_origin\n.*,'=dog,/);
  expect(succeed('select', '--recipe', 'r.json')).toBe(first);
  expect(succeed('select', '--recipe', 'r.json', '--verbatim')).toBe(first.replace("'=", '='));

  const train = '/train/data-00000-of-00001.arrow';
  for (const [content, ending, inside] of [
    ['subset', '.arrow', ''],
    ['dataset', '', train],
  ]) {
    succeed(...run, '--export', content, '-o', `first${ending}`);
    succeed('select', '--recipe', `first${ending}`, '-o', `again${ending}`);
    expect(textOf(`again${ending}${inside}`)).toBe(textOf(`first${ending}${inside}`));
  }
});

test('a list of pins or skips is not replaced, and findings pin out only the extra copy', () => {
  const [head, ...lines] = animalsCsv(60).trimEnd().split('\n');
  place.write('twice.csv', [head, ...lines, lines[4]].join('\n'));
  succeed('audit', 'twice.csv', '-o', 'issues.csv');
  const kept = succeed('select', 'twice.csv', '-m', 'hypercore', '--pin-out', 'issues.csv').split(
    '\n',
  );
  expect(['4', '60'].filter((row) => kept.includes(row))).toEqual(['4']);
  place.write('pins.txt', '3\n');
  expectRefusal('pins.txt', ...SELECT, '--pin-in', 'pins.txt', '-o', 'pins.txt');
  expectRefusal('pins.txt', 'queue', 'a.csv', '--skip', 'pins.txt', '-o', 'pins.txt');
});
