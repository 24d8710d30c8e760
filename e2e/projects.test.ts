import { cpSync, existsSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { unpackRows } from '../protocol/dataset/row-set.ts';
import { animalsPlace, labelOf, relabel, serve, textOf } from './projects.fixture.ts';
import { animalsCsv, indicesIn, shapeFolder } from './winnow.fixture.ts';

const savedRun = (id) => ({
  id,
  savedAt: '2026-01-01T00:00:00.000Z',
  edits: '',
  name: id,
  run: { method: 'random', budget: { count: 5 } },
  rows: 5,
});

test('work comes back in the next launch, from a folder that has been moved whole', async () => {
  const place = animalsPlace();
  const first = await serve(place, 'data/animals.csv', '--ignore', 'pen');
  await first.edit(relabel(7, 'wolf'));
  await first.edit({ drop: [1, 2], pinIn: [119] });
  await first.edit({ drop: [3] });
  await first.onOpen('edit', { step: 'undo' });
  // As two windows would, neither knowing of the other's run.
  await Promise.all(['a', 'b'].map((id) => first.change({ runs: [savedRun(id)] })));
  const automatic = (await first.project()).path;
  await first.saveAs('data/week');
  await first.server.stop();
  expect(existsSync(dirname(automatic))).toBe(false);
  expect(textOf(place.path('data/week.winnow'))).not.toContain(place.folder);
  renameSync(place.path('data'), place.path('moved'));

  const second = await serve(place, 'moved/week.winnow');
  const summary = await second.onOpen('summary');
  expect(labelOf(summary, 7)).toBe('wolf');
  expect(summary.edits).toMatchObject({ dropped: 2, redo: 'drop 1 row' });
  expect(summary.roles.ignore).toEqual(['pen']);
  expect((await second.project()).runs.map(({ id }) => id).sort()).toEqual(['a', 'b']);
  expect(await second.recent()).toMatchObject([{ name: 'week', holds: { edits: 2, runs: 2 } }]);

  const words = ['select', 'moved/week.winnow', '-m', 'random', '-b', '100%'];
  const rows = indicesIn(place.run(...words).stdout);
  expect([rows.length, rows.slice(0, 3)]).toEqual([118, [0, 3, 4]]);
  expect(place.run(...words.slice(0, -1), '1').stdout).toBe('119\n');
  expect(place.run(...words, '--label', 'pen')).toMatchObject({ status: 2 });

  const refused = place.run('serve', 'moved/week.winnow', '--no-open');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toContain(`open in another Winnow (process ${second.server.child.pid})`);
  await second.edit({ drop: [4] });
});

test('a moved source is relinked, and edits follow their rows in a changed one', async () => {
  const place = animalsPlace();
  const app = await serve(place, 'data/animals.csv');
  await app.edit(relabel(7, 'wolf'));
  const { path } = await app.saveAs('week.winnow');
  await app.close();

  renameSync(place.path('data'), place.path('elsewhere'));
  const moved = place.path('elsewhere/animals.csv');
  expect((await app.reopen(path)).troubles).toMatchObject([{ position: 0, state: 'missing' }]);
  expect(labelOf(await app.reopen(path, { located: { 0: dirname(moved) } }), 7)).toBe('wolf');
  expect(textOf(path)).toContain('"./elsewhere/animals.csv"');
  await app.close();

  // The edited row changes places with the next, while the size and the time stay as they were.
  const [saved, { mtime }, lines] = [textOf(path), statSync(moved), textOf(moved).split('\n')];
  const swapped = lines.toSpliced(8, 2, lines[9], lines[8]).join('\n');
  utimesSync(place.write('elsewhere/animals.csv', swapped), mtime, mtime);
  const command = place.run('labels', 'week.winnow');
  expect(command.stdout.match(/^\d+(?=,wolf)/gm)).toEqual(['8']);
  expect(command.stderr).toContain('its rows are in another order');
  expect((await app.reopen(path, { carryOver: 'roles' })).edits.relabelled).toBe(0);
  expect(textOf(path)).toBe(saved);
  const summary = await app.reopen(path);
  expect([labelOf(summary, 7), labelOf(summary, 8), (await app.project()).path]).toEqual([
    'fox',
    'wolf',
    path,
  ]);

  // Other data altogether is refused, and costs nothing.
  const followed = textOf(path);
  await app.close();
  place.write('elsewhere/animals.csv', swapped.replaceAll(/^-?\d/gm, '77'));
  await expect(app.reopen(path)).rejects.toThrow('none of the rows that this project knows');
  expect(textOf(path)).toBe(followed);
  place.write('elsewhere/animals.csv', swapped);
  await app.reopen(path);
  place.write('elsewhere/animals.csv', animalsCsv(100));

  // A worker that is started again does not lay the edits on other rows.
  for (const pid of app.workers()) process.kill(pid, 'SIGKILL');
  await expect
    .poll(() => app.onOpen('summary').catch(({ message }) => message), { timeout: 20_000 })
    .toMatch(/animals\.csv has changed or moved since it was read/);
});

test("a browser's uploads stay with their project, follow Save As, and go when it is deleted", async () => {
  const place = animalsPlace();
  const upload = async (app) => {
    const form = new FormData();
    for (const [name, bytes] of Object.entries(await shapeFolder()))
      form.append(encodeURIComponent(name), new Blob([bytes]), 'file');
    await app.open(await app.ask('POST', 'datasets/upload', form));
    return app.project();
  };
  const first = await serve(place);
  const untouched = await upload(first);
  const { path } = await upload(first);
  expect(existsSync(dirname(untouched.path))).toBe(false);
  await first.edit({ drop: [5] });
  const form = new FormData();
  form.append('mine.csv', new Blob(['a,b\n']), 'file');
  const [probabilities] = await first.ask('POST', 'files', form);
  await first.change({ view: { review: { list: 'any', probabilities } } });
  await first.server.stop();

  const second = await serve(place);
  const another = await upload(second);
  expect(another.earlier).toMatchObject({ path, holds: { edits: 1 } });
  expect((await second.reopen(path)).edits.dropped).toBe(1);
  await expect(second.ask('POST', 'projects/forget', { path })).rejects.toThrow('is open in');
  await second.ask('POST', 'projects/forget', { path: another.path });
  await second.saveAs('shapes.winnow');
  await second.close();
  expect(readdirSync(place.path('winnow-data/projects'))).toEqual([]);

  expect(await second.reopen('shapes.winnow')).toMatchObject({ rowCount: 24, excluded: [] });
  expect(textOf((await second.project()).view.review.probabilities)).toBe('a,b\n');
  await second.close();
  await second.ask('POST', 'projects/forget', { path: place.path('shapes.winnow') });
  expect([await second.recent(), existsSync(place.path('shapes.winnow'))]).toEqual([[], true]);
  await expect(second.ask('POST', 'projects/forget', { path: place.path('data') })).rejects.toThrow(
    'not among',
  );

  const [group] = readdirSync(place.path('shapes files')).filter((name) =>
    existsSync(place.path(`shapes files/${name}/shapes`)),
  );
  rmSync(place.path(`shapes files/${group}/shapes/blue/0.png`));
  renameSync(
    place.path(`shapes files/${group}/shapes/blue/10.png`),
    place.path(`shapes files/${group}/shapes/blue/zz.png`),
  );
  expect(await second.reopen('shapes.winnow')).toMatchObject({
    rowCount: 23,
    edits: { dropped: 1 },
  });
  expect((await second.project()).sourceChange.counts).toEqual({ added: 0, changed: 0, gone: 1 });
});

test('other roles keep the project and its edits, and mark its results as outdated', async () => {
  const place = animalsPlace();
  const app = await serve(place, 'data/animals.csv');
  await app.edit({ drop: [1] });
  await app.change({ runs: [savedRun('a')] });
  const [{ paths }, { path }] = [await app.current(), await app.project()];
  const draft = await app.ask('POST', 'datasets', { paths, keepEdits: true });
  await app.open({ ...draft, options: { roles: [{ column: 'pen', role: 'label' }] } });
  await app.edit({ drop: [2] });
  await app.close();
  expect(await app.reopen(path)).toMatchObject({ label: 'pen', edits: { dropped: 2 } });
  expect((await app.project()).runs).toMatchObject([{ id: 'a', edits: null }]);
});

test('the frozen version-1 project opens whole, and a newer one is refused untouched', async () => {
  const place = animalsPlace();
  cpSync(fileURLToPath(new URL('projects/version-1', import.meta.url)), place.folder, {
    recursive: true,
  });
  const frozen = JSON.parse(textOf(place.path('animals.winnow')));
  const app = await serve(place, 'animals.winnow');
  const [summary, project] = [await app.onOpen('summary'), await app.project()];
  expect(summary).toMatchObject({
    splits: { train: 60, validation: 0, test: 15 },
    label: 'label',
    roles: { ignore: ['pen'] },
    edits: { relabelled: 1, dropped: 2, kept: 1, redo: 'drop 1 row' },
  });
  expect(labelOf(summary, 7)).toBe('wolf');
  expect(summary.edits.key).toBe(project.runs[0].edits);
  expect(project).toMatchObject({ runs: frozen.runs, comparisons: frozen.comparisons });
  // It has no pins or skips, which would have become an edit.
  const [{ pins, ...select }, { skipped, ...label }] = [frozen.view.select, frozen.view.label];
  expect(project.view).toEqual({ ...frozen.view, select, label });
  const { kept, rows } = project.comparisons[0].trials.find((trial) => trial.kept);
  expect(unpackRows(kept, 75)).toHaveLength(rows);
  expect((await app.onOpen('select', project.runs[0].run)).kept).toHaveLength(project.runs[0].rows);

  // As if the version that saved it had guessed otherwise.
  const { features, vector, ...roles } = frozen.roles;
  const guessed = { ...roles, vector: (vector ?? features).slice(1), score: ['e0'] };
  place.write('guessed.winnow', JSON.stringify({ ...frozen, roles: guessed }));
  expect((await app.reopen('guessed.winnow')).roles).toEqual(guessed);
  // An open project is saved in the background, which would change the folder.
  await app.close();
  await app.server.stop();

  const newer = JSON.stringify({ ...frozen, version: 3, history: 'kept another way' });
  const [path, names] = [place.write('newer.winnow', newer), readdirSync(place.folder)];
  const refused = place.run('serve', 'newer.winnow', '--no-open');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toContain('newer.winnow was saved by a newer Winnow');
  expect([textOf(path), readdirSync(place.folder)]).toEqual([newer, names]);
});

test('labels stay with their column, and an added file of labels keeps the work', async () => {
  const place = animalsPlace();
  const app = await serve(place, 'data/animals.csv');
  await app.edit({ drop: [1, 2] });
  await app.edit({ ...relabel(2, 'wolf'), pinIn: [9] });
  const [{ paths }, { path }] = [await app.current(), await app.project()];
  const reopened = async (roles, ...more) => {
    await app.ask('POST', 'datasets', { paths, keepEdits: true });
    return app.open({
      ...(await app.ask('POST', 'datasets?add=true', { paths: more })),
      options: { roles },
    });
  };
  const scores = place.write('more.csv', `kind\n${'a\nb\n'.repeat(60)}`);
  const other = await reopened([{ column: 'kind', role: 'label' }], scores);
  expect(other.classes.map(({ name }) => name)).toEqual(['a', 'b']);
  expect(other.edits).toMatchObject({ relabelled: 0, dropped: 1, pins: { in: [9] } });
  expect(await app.project()).toMatchObject({
    path,
    notes: [expect.stringContaining('kept aside')],
  });
  expect(labelOf(await reopened([{ column: 'label', role: 'label' }], scores), 2)).toBe('wolf');
});

test('a project of format 1 is not laid on changed data, but follows it once it has been opened', async () => {
  const place = animalsPlace();
  cpSync(fileURLToPath(new URL('projects/version-1', import.meta.url)), place.folder, {
    recursive: true,
  });
  const [app, original] = [await serve(place), textOf(place.path('data/animals.csv'))];
  const [head, ...lines] = original.trimEnd().split('\n');
  const reversed = [head, ...lines.toReversed()].join('\n');
  place.write('data/animals.csv', reversed);
  expect((await app.reopen('animals.winnow')).troubles).toMatchObject([{ state: 'changed' }]);
  expect(place.run('labels', 'animals.winnow')).toMatchObject({ status: 1, stdout: '' });

  place.write('data/animals.csv', original);
  await app.reopen('animals.winnow');
  await app.close();
  place.write('data/animals.csv', reversed);
  const summary = await app.reopen('animals.winnow');
  expect([labelOf(summary, 52), summary.edits.redo]).toEqual(['wolf', 'drop 1 row']);
});
