import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { Job } from '../worker/compute/job.ts';
import { tinyClip, writeModel } from '../worker/features/encoders/tiny-models.fixture.ts';
import { readTable } from '../worker/formats/read.ts';
import { indicesIn, queriesCsv, shapeFolder, workspace } from './winnow.fixture.ts';

const { run, write, path, remove } = workspace();
afterAll(remove);
write('queries.csv', queriesCsv());
for (const [name, content] of Object.entries(await shapeFolder())) write(name, content);
const tableAt = (name) => readTable(path(name), { job: new Job() });
const half = ['--method', 'random', '--budget', '50%'];

test.each([
  ['queries.csv', 90],
  ['shapes', 24],
])('embed gives %s the same vectors on any number of threads', async (data, rows) => {
  writeModel(path('clip'), tinyClip());
  for (const features of [[], ['--encoder', 'clip']]) {
    const { stderr } = run(
      'embed',
      data,
      ...features,
      '--no-cache',
      '--threads',
      '1',
      '-o',
      'one.npy',
    );
    run('embed', data, ...features, '--no-cache', '--threads', '3', '-o', 'three.npy');
    expect(stderr).toContain(features.length > 0 ? 'clip' : 'built-in');
    expect(readFileSync(path('one.npy')).equals(readFileSync(path('three.npy')))).toBe(true);
    const { rowCount, columns } = await tableAt('one.npy');
    expect([rowCount, columns[0].values.every(Number.isFinite)]).toEqual([rows, true]);
  }
});

test.each(['csv', 'jsonl', 'parquet', 'npz'])(
  'a subset exported as .%s opens again as those rows',
  (format) => {
    const kept = indicesIn(run('select', 'queries.csv', ...half).stdout);
    expect(
      run('select', 'queries.csv', ...half, '--export', 'subset', '-o', `subset.${format}`).status,
    ).toBe(0);
    const ids = run(
      'select',
      `subset.${format}`,
      '--method',
      'random',
      '--budget',
      '100%',
      '--export',
      'ids',
    );
    expect(ids.stdout.trim().split('\n')).toEqual(kept.map((row) => `q${row}`));
  },
);

test('a copy of the table gets columns for its verdict', async () => {
  const words = ['queries.csv', '--method', 'el2n', '--budget', '30'];
  run('select', ...words, '--export', 'table', '-o', 'marked.csv');
  const { columns } = await tableAt('marked.csv');
  expect(columns.map(({ name }) => name)).toEqual([
    'id',
    'text',
    'intent',
    'keep',
    'score',
    'score_name',
    'reason',
  ]);
  const keeps = [...columns[3].values.keys()].filter((row) => columns[3].values[row] === 'true');
  expect(keeps).toEqual(indicesIn(run('select', ...words).stdout));
});

test('copied pictures are the listed files, in their class folders', () => {
  const listed = run('select', 'shapes', ...half, '--export', 'files')
    .stdout.trim()
    .split('\n');
  expect(run('select', 'shapes', ...half, '--export', 'pictures', '-o', 'copy').status).toBe(0);
  expect(readdirSync(path('copy')).sort()).toEqual(['blue', 'metadata.csv', 'red']);
  expect(listed).toHaveLength(12);
  for (const name of listed)
    expect(readFileSync(path(`copy/${name}`))).toEqual(readFileSync(path(`shapes/${name}`)));
  expect(JSON.parse(run('inspect', 'copy', '--json').stdout)).toMatchObject({
    rows: 12,
    classes: { blue: 6, red: 6 },
  });
});

test.each([
  [1, 'select shapes --method random --budget 2 --export pictures -o shapes/copy', /shapes/],
  [1, 'select shapes --method random --budget 2 --export ids', /id/],
  [1, 'embed queries.csv --encoder minilm', /winnow encoders --download minilm/],
  [1, 'inspect queries.csv --image text', /cannot be the image/],
  [2, 'select queries.csv --method random --budget 2 --export subset -o a.npy', /parquet/],
])('exit %i and one line for: %s', (status, line, message) => {
  const outcome = run(...line.split(' '));
  expect(outcome).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(outcome.stderr.trim().split('\n')).toHaveLength(1);
});
