/** Projects and recipes keep their task, and those without one open as they always have. */
import { expect, test } from 'vitest';
import { spellLabel } from '../protocol/dataset/tasks.ts';
import { animalsPlace, labelOf, relabel, serve, textOf } from './projects.fixture.ts';

/** `target` would be guessed to be a number to predict, and `stars` classes. */
function flatsPlace() {
  const place = animalsPlace();
  const line = (row) => [(row * 7) % 13.5, 300.5 + ((row * row) % 97), 1 + (row % 5)].join();
  const rows = Array.from({ length: 60 }, (_, row) => line(row));
  place.write('flats.csv', `size,target,stars\n${rows.join('\n')}\n`);
  return place;
}

test('labels are kept aside under another task, and come back with their own', async () => {
  const place = flatsPlace();
  const app = await serve(place, 'flats.csv', '--label', 'stars');
  await app.edit({ ...relabel(2, 'unrated'), drop: [5] });
  const { paths, options } = await app.current();
  const under = async (task) => {
    const draft = await app.ask('POST', 'datasets', { paths, keepEdits: true });
    return app.open({ ...draft, options: { ...options, task } });
  };
  expect((await under('regression')).edits).toMatchObject({ relabelled: 0, dropped: 1 });
  expect((await app.project()).notes).toEqual([expect.stringMatching(/"Classification".*aside/)]);
  await app.edit(relabel(3, '2.5'));
  await app.saveAs(place.path('flats.winnow'));
  await app.close();

  const { task, values } = await app.reopen(place.path('flats.winnow'));
  expect([task, spellLabel(values, 2), spellLabel(values, 3)]).toEqual(['regression', '3', '2.5']);
  const classes = await under('classification');
  expect([labelOf(classes, 2), labelOf(classes, 3)]).toEqual(['unrated', '4']);
  expect(spellLabel((await under('regression')).values, 3)).toBe('2.5');
});

test('a project without a task keeps its classes, though a number would now be guessed', async () => {
  const place = flatsPlace();
  const app = await serve(place);
  const whole = textOf(place.path('flats.csv')).replace(/\.5(,\d)$/gm, '$1');
  place.write('whole.csv', whole);
  const first = await app.ask('POST', 'datasets', { paths: [place.path('whole.csv')] });
  const roles = [{ column: 'target', role: 'label' }];
  expect((await app.resultOf(first.id, 'preview', { roles })).task).toBe('regression');
  await app.open({ ...first, options: { roles, task: 'classification' } });
  await app.edit(relabel(0, 'cheap'));
  await app.saveAs(place.path('old.winnow'));
  await app.close();

  expect(textOf(place.path('old.winnow'))).not.toContain('"task"');
  expect(labelOf(await app.reopen(place.path('old.winnow')), 0)).toBe('cheap');
  expect(JSON.parse(place.run('inspect', 'old.winnow', '--json').stdout)).toMatchObject({
    task: 'classification',
    classes: { cheap: 1 },
  });
});

test.each([
  [[], 'regression', ['target']],
  [['--task', 'classification'], undefined, ['stars']],
])('a recipe made with %j repeats under its own task', (flags, task, label) => {
  const place = flatsPlace();
  const words = ['flats.csv', '-m', 'kcenter', '-b', '9', ...flags, '--save-recipe', 'r.json'];
  const { stdout } = place.run('select', ...words);
  const { reading, columns } = JSON.parse(textOf(place.path('r.json')));
  expect([reading.task, columns.label]).toEqual([task, label]);
  expect(place.run('select', '--recipe', 'r.json')).toMatchObject({ status: 0, stdout });
});
