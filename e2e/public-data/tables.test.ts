import { afterAll, expect, test } from 'vitest';
import { indicesIn, workspace } from '../winnow.fixture.ts';
import { publicFile } from './public-data.fixture.ts';

const { run, remove } = workspace();
afterAll(remove);

test.each([
  ['tables/penguins.csv', 344, 'species', 3],
  ['tables/titanic.csv', 891, 'survived', 2],
  ['protras/s-set1.csv', 5000, 'label', 15],
  ['protras/s-set2.csv', 5000, 'label', 15],
  ['protras/s-set3.csv', 5000, 'label', 0],
  ['protras/s-set4.csv', 5000, 'label', 0],
  ['protras/mopsi-finland.csv', 13_467, 'label', 0],
  ['protras/jain.csv', 373, 'label', 2],
])('%s has its published rows and classes', (file, rows, label, classes) => {
  const found = JSON.parse(run('inspect', publicFile(file), '--json').stdout);
  expect([found.rows, found.label, Object.keys(found.classes).length]).toEqual([
    rows,
    classes > 0 ? label : null,
    classes,
  ]);
});

test.each(['tables/penguins.csv', 'protras/s-set1.csv'])(
  'HyperCore keeps nearly all of the clean %s',
  (file) => {
    const { rows } = JSON.parse(run('inspect', publicFile(file), '--json').stdout);
    const kept = indicesIn(run('select', publicFile(file), '--method', 'hypercore').stdout);
    expect(kept.length / rows).toBeGreaterThan(0.95);
  },
);
