/** What 0.1.0, commit 955e8e0, offered and wrote. Its project is opened in projects.test.ts. */
import { cpSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { interfaceOf } from './releases/interface.fixture.ts';
import { clientOf } from './served.fixture.ts';
import { indicesIn, main, workspace } from './winnow.fixture.ts';

const place = workspace();
for (const folder of ['releases/0.1.0', 'projects/version-1/data'])
  cpSync(fileURLToPath(new URL(folder, import.meta.url)), place.folder, { recursive: true });
afterAll(place.remove);

const textOf = (name) => readFileSync(place.path(name), 'utf8');

function outputOf(...words) {
  const { status, stdout, stderr } = place.run(...words);
  expect(status, stderr).toBe(0);
  return stdout;
}

test('every command, flag, parameter, call and export is still offered', async () => {
  const [released, today] = [
    textOf('interface.txt').trim().split('\n'),
    await interfaceOf(dirname(dirname(main))),
  ];
  const isDemand = (line) => line.endsWith(' required');
  expect(released.filter((line) => !isDemand(line) && !today.includes(line))).toEqual([]);

  const isInOldRequest = (line) => released.includes(line.replace(/\.\w+ required$/, ' object'));
  const demands = today.filter((line) => isDemand(line) && isInOldRequest(line));
  expect(demands.filter((line) => !released.includes(line))).toEqual([]);
});

test('a recipe with edits and pins gives the same rows', () => {
  const again = outputOf('select', '--recipe', 'random.json');
  expect(JSON.parse(again).indices).toEqual(JSON.parse(textOf('random.json')).indices);
});

test.each([
  ['auto.parquet', 20, 20],
  ['hypercore-recipe.json', 45, 59],
])('the recipe in %s runs, with a warning of its version', (recipe, fewest, most) => {
  const output = `${recipe}.txt`;
  const { stderr } = place.run('select', '--recipe', recipe, '--export', 'indices', '-o', output);
  expect(stderr).toMatch(/warning: .*0\.1\.0/);
  expect(indicesIn(textOf(output)).length).toBeGreaterThanOrEqual(fewest);
  expect(indicesIn(textOf(output)).length).toBeLessThanOrEqual(most);
});

test.each(['edits.csv', 'edits.jsonl', 'edits.parquet'])('%s is applied whole', (file) => {
  const labelsIn = (table) => table.split('\n').map((line) => line.split(',', 2).join());
  expect(labelsIn(outputOf('labels', 'animals.csv', '--edits', file))).toEqual(
    labelsIn(textOf('edits.csv')),
  );
});

test('a queue that was filled in labels its rows', () => {
  place.write('answers.csv', textOf('queue.csv').replace('32,', '32,wolf'));
  const table = outputOf('labels', 'animals.csv', '--answers', 'answers.csv');
  expect(table.match(/^\d+(?=,wolf)/gm)).toEqual(['32']);
});

test('every route answers', async () => {
  const server = await place.start('serve', '--no-open');
  const { ask, resultOf, origin, headers } = clientOf(server);
  const formOf = (name) => {
    const form = new FormData();
    form.append(name, new Blob([textOf(name)]), name);
    return form;
  };
  try {
    const draft = await ask('POST', 'datasets/upload', formOf('animals.csv'));
    expect(await resultOf(draft.id, 'preview')).toMatchObject({ rowCount: 60 });
    await ask('DELETE', `datasets/${draft.id}`);
    const { id } = await ask('POST', 'datasets', { paths: [place.path('animals.csv')] });
    await resultOf(id, 'open');
    expect(await ask('GET', 'datasets/current')).toMatchObject({ id });

    const [path] = await ask('POST', 'files', formOf('edits.csv'));
    await resultOf(id, 'edit', {
      step: { edit: (await resultOf(id, 'readAnswers', { path })).edit },
    });
    const { download } = await resultOf(id, 'exportLabels', { format: 'csv' });
    const saved = await fetch(`${origin}/api/downloads/${download}`, { headers });
    expect(await saved.text()).toContain('\n7,wolf,dog');

    await ask('PATCH', `projects/${id}`, { view: { review: { list: 'outlier' } } });
    const project = { path: place.path('mine.winnow') };
    await ask('POST', `projects/${id}/save-as`, project);
    expect(await ask('GET', `projects/${id}`)).toMatchObject({
      view: { review: { list: 'outlier' } },
    });
    expect(await ask('GET', 'projects')).toMatchObject([project]);
    await ask('DELETE', `datasets/${id}`);
    expect(await ask('POST', 'projects/forget', project)).toEqual([]);
    expect(JSON.stringify(await ask('POST', 'projects/open', project))).toContain('animals.csv');
  } finally {
    await server.stop();
  }
});
