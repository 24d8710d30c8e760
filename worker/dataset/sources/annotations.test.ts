import { expect, test } from 'vitest';
import { tableOf, writeFiles } from '../../curation.fixture.ts';

const chose = (name, more) => ({
  result: [{ from_name: 'kind', type: 'choices', value: { choices: [name] } }],
  ...more,
});

function exportOf(annotations) {
  const tasks = annotations.map((own, row) => ({
    id: row,
    annotations: own,
    predictions: [chose('predicted')],
    data: { text: `some words about ${row}`, label: 'old' },
    updated_by: 1 + (row % 2),
  }));
  return tableOf(writeFiles({ 'project.json': JSON.stringify(tasks) }));
}

test("Label Studio's annotations are the label, by ground truth or else by majority", async () => {
  const { cells, roles, warnings } = await exportOf([
    [chose('a')],
    [],
    [chose('a', { was_cancelled: true })],
    [chose('a'), chose('b'), chose('b')],
    [chose('a'), chose('a'), chose('c', { ground_truth: true })],
    [chose('a'), chose('b')],
  ]);
  expect(cells.kind).toEqual(['a', '', '', 'b', 'c', '']);
  expect(roles).toMatchObject({ kind: 'label', updated_by: 'ignore', 'data.text': 'text' });
  expect(warnings).toEqual([expect.stringContaining('evenly divided on kind in 1 task')]);
});

test('spans give no class, and bookkeeping does not stand in for one', async () => {
  const span = { result: [{ type: 'labels', value: { start: 0, end: 4, labels: ['PER'] } }] };
  const { roles, warnings } = await exportOf([[span], [span], [span], [span]]);
  expect(roles.updated_by).toBe('ignore');
  expect(warnings).toEqual([expect.stringContaining('no annotation is a choice of class')]);
});

test('of several tags the most used is the label, however it is spelled', async () => {
  const under = (tag) => [{ result: [{ from_name: tag, value: { choices: ['a'] } }] }];
  const { roles, cells } = await exportOf(['unsure', 'kind', 'Kind '].map(under));
  expect([roles.kind, roles.unsure, cells.kind]).toEqual(['label', 'ignore', ['', 'a', 'a']]);
});
