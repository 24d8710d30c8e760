import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { open } from '../../curation.fixture.ts';
import { filterableColumns, filterRows } from './filter.ts';

const files = {
  'a.csv': `id,text,price,shop,label
k-a,Crème  brûlée for two,1.5,north,food
k-b,ＴＷＯ tickets (a.*b),20,south,travel
k-c,two for the Straße,,north,travel
k-d,room 1 is 寿司 bar,7,,food
`,
};
const opened = () => open(files, { roles: [{ column: 'id', role: 'id' }] });

async function passing(curation, text, columns = [], job = new Job()) {
  const passes = await filterRows(curation.workspace.edited.dataset, { text, columns }, job);
  return [...passes.keys()].filter((row) => passes[row]);
}

test('searches text, ids and classes for every word or phrase', async () => {
  const curation = await opened();
  const expected = {
    ' ': [0, 1, 2, 3],
    '"creme BRULEE"': [0],
    two: [0, 1, 2],
    'two for': [0, 2],
    '"two for': [2],
    '“for two”': [0],
    strasse: [2],
    寿司: [3],
    '.*': [1],
    'two food': [0],
    'K-C': [2],
    '1': [1, 3],
    '#1': [1],
    '#99': [],
  };
  for (const [text, rows] of Object.entries(expected))
    expect(await passing(curation, text), text).toEqual(rows);
});

test('filters by range, value and part, all at once', async () => {
  const curation = await opened();
  const cheap = { column: 'price', low: null, high: 7 };
  expect(await passing(curation, '', [cheap])).toEqual([0, 3]);
  expect(await passing(curation, '', [{ column: 'shop', values: ['', 'south'] }])).toEqual([1, 3]);
  expect(await passing(curation, 'two', [cheap, { column: 'text', contains: 'É' }])).toEqual([0]);
  await expect(passing(curation, '', [{ ...cheap, column: 'cost' }])).rejects.toThrow(/no column/);
  await expect(passing(curation, '', [{ ...cheap, column: 'shop' }])).rejects.toThrow(/no numbers/);
});

test('offers and searches the labels as they are edited', async () => {
  const curation = await opened();
  expect(await passing(curation, 'food')).toEqual([0, 3]);
  curation.edit({ edit: { relabel: [{ rows: [0], label: 'Dessert', origin: 'curator' }] } });
  expect(await passing(curation, 'food')).toEqual([3]);
  expect(await passing(curation, '', [{ column: 'label', values: ['Dessert'] }])).toEqual([0]);
  expect(filterableColumns(curation.workspace.edited.dataset)).toMatchObject([
    { name: 'label', values: [{ value: 'travel', count: 2 }, { value: 'Dessert' }, { count: 1 }] },
    { name: 'id' },
    { name: 'text', kind: 'text' },
    { name: 'price', kind: 'number', low: 1.5, high: 20 },
    { name: 'shop', values: [{ value: 'north', count: 2 }, { value: 'south' }, { value: '' }] },
  ]);
});

test('does not offer the parts of a wide vector', async () => {
  const line = (cell) => Array.from({ length: 40 }, (_, at) => cell(at)).join();
  const csv = `${line((at) => `e${at}`)},label\n${line(Math.sin)},a\n${line(Math.cos)},b\n`;
  const { dataset } = (await open({ 'a.csv': csv })).workspace.edited;
  expect(filterableColumns(dataset).map(({ name }) => name)).toEqual(['label']);
});

test('stops when cancelled', async () => {
  const job = new Job();
  job.cancel();
  await expect(passing(await opened(), 'two', [], job)).rejects.toThrow('Cancelled');
});
