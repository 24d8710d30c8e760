import { expect, test } from 'vitest';
import { expressionOf } from '../../../protocol/steps/expression.ts';
import { Job } from '../../compute/job.ts';
import { open } from '../../curation.fixture.ts';
import { filterableColumns, filterRows } from '../../dataset/filter/filter.ts';

const FILE = `x,price,tags,a,b
0.5,900,joy|love,1,1
1.5,5000.5,joyful,0,1
2.5,10000,[],0,0
3.5,,,,
4.5,20,love,1,0
`;

/** The last row has been relabelled. */
async function opened(task, columns, label) {
  const roles = columns.map((column) => ({ column, role: 'label' }));
  const options = {
    task,
    roles: [...roles, { column: 'x', role: 'features' }],
    onlyGivenInputs: true,
  };
  const curation = await open({ 't.csv': FILE }, options);
  curation.edit({ edit: { relabel: [{ rows: [4], label, origin: 'curator' }] } });
  return curation;
}
const data = {
  number: await opened('regression', ['price'], '6000'),
  set: await opened('multi-label', ['tags'], '["joy"]'),
  columns: await opened('multi-label', ['a', 'b'], '["b"]'),
};

async function stepOf(kind, where) {
  const { steps } = await data[kind].funnel({ steps: [{ kind: 'filter', parameters: { where } }] });
  return { ...steps[0], kept: [0, 1, 2, 3, 4].filter((row) => !steps[0].dropped.includes(row)) };
}

test.each([
  ['number', 'price > 5000', [1, 2, 4]],
  ['number', "label <= '5000.5' or label is null", [0, 1, 3]],
  ['set', "tags = 'joy'", [0, 4]],
  ['set', "'love' in label", [0]],
  ['set', "label not in ('love', 'joyful')", [2, 4]],
  ['set', "label like 'lo%'", [0]],
  ['set', 'count(label) = 0', [2]],
  ['set', "count(tags) - count(tags, 'joy') = 1", [0, 1]],
  ['set', 'label is null', [3]],
  ['columns', 'b = 1 and not a', [1, 4]],
  ['columns', "label = 'a'", [0]],
])('%s: %s', async (kind, where, rows) => {
  expect((await stepOf(kind, where)).kept).toEqual(rows);
});

test('a slip is named', async () => {
  expect((await stepOf('set', "tags = 'Love'")).warnings.join()).toMatch(/Some have 'love'/);
  await expect(stepOf('set', 'tags > 1')).rejects.toThrow(/write count\(tags\) > 2/);
  await expect(stepOf('number', "price = 'high'")).rejects.toThrow(/price holds numbers/);
});

test.each([
  ['number', '', [{ column: 'price', low: 1000, high: 6000 }], [1, 4]],
  ['number', '900', [], [0]],
  ['set', '', [{ column: 'tags', values: ['joy', ''] }], [0, 3, 4]],
  ['set', '', [{ column: 'tags', values: ['no labels'] }], [2]],
  ['set', 'love', [], [0]],
])('the view and the step made of it agree (%#)', async (kind, text, columns, rows) => {
  const passes = await filterRows(
    data[kind].workspace.edited.dataset,
    { text, columns },
    new Job(),
  );
  expect([...passes.keys()].filter((row) => passes[row])).toEqual(rows);
  expect((await stepOf(kind, expressionOf({ text, columns }))).kept).toEqual(rows);
});

test('the window is offered a range of the number, or each name with its rows', () => {
  const offered = (kind) => filterableColumns(data[kind].workspace.edited.dataset)[0];
  expect(offered('number')).toEqual({ name: 'price', kind: 'number', low: 900, high: 10000 });
  expect(offered('set').values[0]).toEqual({ value: 'joy', count: 2 });
});
