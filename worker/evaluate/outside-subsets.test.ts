import { expect, test } from 'vitest';
import { rankingAt, standingsOf } from '../../protocol/experiment/standings.ts';
import { describeExperiment } from '../../protocol/experiment/words.ts';
import { blobs, open, openRows, writeFiles } from '../curation.fixture.ts';

const asked = { methods: [], budgets: [], learner: 'linear', seeds: 3 };
const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const subsetsOf = (files) => writeFiles(files).map((path) => ({ path }));
const mask = upTo(30).map((row) => row === 2 || row === 7);
const people = `id,x,weight,label\n${upTo(30)
  .map((row) => `p${row},${Math.sin(row)},${60.5 + row},${row % 2}\n`)
  .join('')}`;

async function givenFor(files, request = {}) {
  const given = [];
  const trainer = ({ method, budget, rows, weights }) =>
    given.push({ method, budget, rows: [...rows], weights: [...weights] });
  const curation = await open({ 'people.csv': people });
  const { warnings } = await curation.compare({
    ...asked,
    seeds: 1,
    subsets: subsetsOf(files),
    trainer,
    ...request,
  });
  return { given, own: given.at(-2), warnings };
}

test('a subset loses its held-out rows, and is set against random at what is left', async () => {
  const { rows, labels } = blobs();
  const oneClass = upTo(400).filter((row) => labels[row] === 0);
  const subsets = subsetsOf({ 'random.txt': oneClass.join('\n') });
  const found = await (
    await openRows(rows, labels)
  ).compare({ ...asked, methods: ['kcenter'], subsets });
  const standings = standingsOf(found);
  const { budget, rows: size, kept } = standings[2];
  expect(standings.map(({ method, rows: count }) => [method, count])).toEqual([
    ['random', size],
    ['kcenter', size],
    ['random (subset 1)', size],
    ['all', 320],
  ]);
  expect([...kept].filter((row) => !oneClass.includes(row))).toEqual([]);
  expect(found.warnings).toEqual([
    `random.txt competes with ${size} of its 100 rows, against as many random ones. Left out: ${100 - size} held out for judging.`,
  ]);
  expect(size).toBeLessThan(100);
  expect(rankingAt(standings, budget, 'accuracy', found.setting)[2].against.random.verdict).toBe(
    'loses',
  );
  expect(describeExperiment(found)).toContain('without their held-out rows');
});

test.each([
  ['list.csv', 'index,weight\n7,0.5\n2,3\n', [3, 0.5]],
  ['list.csv', 'ID;Weights\np7;0,5\np2;3\n', [3, 0.5]],
  ['list.json', '{"indices": [7, 2], "weights": [0.5, 3]}', [3, 0.5]],
  ['rows.csv', 'id,x,weight,winnow_weight\np7,1,67,0.5\np2,1,62,3\n', [3, 0.5]],
  ['rows.csv', 'id,x,weight\np7,1,67\np2,1,62\n', [1, 1]],
  ['table.csv', 'id,x,keep\np2,1,true\np3,1,false\np7,1,true\np9,1,\n', [1, 1]],
  ['series.csv', ',0\n0,7\n1,2\n', [1, 1]],
  ['column.csv', 'idx\n7\n2\n', [1, 1]],
  ['mask.txt', `${mask.map(Number).join('\n')}\n`, [1, 1]],
  ['mask.json', JSON.stringify(mask), [1, 1]],
])('%s with %j gives rows 2 and 7 with their weights', async (name, content, weights) => {
  expect((await givenFor({ [name]: content })).own).toMatchObject({ rows: [2, 7], weights });
});

test.each(['npz', 'json', 'jsonl', 'parquet'])(
  'a weighted export as .%s comes back with its weights',
  async (format) => {
    const [path] = writeFiles({ [`kept.${format}`]: '' });
    const [curation, run] = [
      await open({ 'people.csv': people }),
      { method: 'protras', budget: { count: 4 } },
    ];
    await curation.export(run, { content: 'subset', format, side: 'kept' }, path);
    const { kept, weights } = await curation.select(run);
    const { own } = await givenFor({}, { subsets: [{ path }] });
    expect([own.rows, own.weights]).toEqual([[...kept], [...weights]]);
  },
);

test('a subset as large as a budget joins its ranking, and repeated rows count once', async () => {
  const { given, warnings } = await givenFor(
    { 'mine.txt': '4\n5\n6\n4\n' },
    { budgets: [{ percent: 10 }] },
  );
  expect(given.map(({ method, budget }) => `${method} ${budget}`)).toEqual([
    'random 10%',
    'mine 10%',
    'all 100%',
  ]);
  expect(warnings[0]).toContain(
    '3 of its 4 rows, against as many random ones. Left out: 1 listed before.',
  );
});

test.each([
  ['a.txt', '', 'a.txt lists no rows.'],
  ['a.json', JSON.stringify(mask.slice(1)), 'a.json is a mask of 29 rows, but people.csv has 30'],
  ['a.csv', ',0,1\n7,3,4\n2,5,6\n', 'a.csv has no column "index", "id" or "file"'],
  ['a.txt', '1\n30\n', 'a.txt, line 2: there is no row 30.'],
  [
    'a.csv',
    'index,weight\n1,1\n2,-1\n',
    'a.csv, line 3: the weight "-1" is not a number from 0 up.',
  ],
  [
    'a.csv',
    'index,weight\n1,0\n',
    'a.csv: none of its 1 row can be trained on (1 with a weight of 0).',
  ],
  ['a.json', '{"indices": [1, 2], "weights": [1]}', 'a.json has 1 weight for 2 rows.'],
])('%s with %j is refused', async (name, content, message) => {
  await expect(givenFor({ [name]: content })).rejects.toThrow(message);
});
