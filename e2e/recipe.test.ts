import { readFileSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { animalsPlace, relabel, serve } from './projects.fixture.ts';

test('what the server exports, the command repeats: from a renamed file, or from the project', async () => {
  const place = animalsPlace();
  const client = await serve(place, 'data/animals.csv');
  await client.edit(relabel(7, 'wolf'));
  const run = { method: 'kcenter', budget: { percent: 20 }, seed: 3, pins: { in: [7], out: [] } };
  const choice = { side: 'kept', content: 'indices', format: 'json' };
  await client.onOpen('export', { run, ...choice, path: place.path('kept.json') });
  await client.saveAs('week');
  await client.server.stop();

  const repeated = {
    status: 0,
    stdout: readFileSync(place.path('kept.json'), 'utf8'),
    stderr: expect.stringContaining('These are the same rows as in kept.json.'),
  };
  expect(place.run('select', 'week.winnow', '--recipe', 'kept.json')).toMatchObject(repeated);
  expect(JSON.parse(place.run('inspect', 'week.winnow', '--json').stdout).classes.wolf).toBe(1);
  renameSync(place.path('data/animals.csv'), place.path('zoo.txt'));
  expect(place.run('select', 'zoo.txt', '--recipe', 'kept.json')).toMatchObject(repeated);
});
