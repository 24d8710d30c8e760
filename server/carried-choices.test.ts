import { expect, test } from 'vitest';
import { Job } from '../worker/compute/job.ts';
import { writeFiles } from '../worker/curation.fixture.ts';
import { previewOf } from '../worker/preview.ts';
import { readSources } from '../worker/dataset/sources/sources.ts';
import { carryChoices } from './carried-choices.ts';

const table = (header, line) =>
  [header, ...Array.from({ length: 30 }, (_, row) => line(row))].join('\n');
const birds = table('id,wing,site,kind', (row) => `b${row},${row / 7},s${row % 2},k${row % 3}`);
const previewer = (files) => async (options) =>
  previewOf(await readSources(writeFiles(files), options, new Job()), options, 1);
const labelOf = ({ preview }) => preview.columns.find(({ role }) => role === 'label')?.name;

async function afterAdding(added, options) {
  const earlier = { options, preview: await previewer({ 'a.csv': birds })(options) };
  return carryChoices(earlier, previewer({ 'a.csv': birds, ...added }));
}

test('a role whose column is gone is given up, and the other choices are kept', async () => {
  const roles = [
    { column: 'site', role: 'label' },
    { column: 'beak', role: 'ignore' },
  ];
  const earlier = { options: { roles, decimal: '.' } };
  const carried = await carryChoices(earlier, previewer({ 'a.csv': birds }));
  expect(carried.options).toEqual({ roles: [roles[0]], decimal: '.' });
  expect(labelOf(carried)).toBe('site');
});

test('"No label" holds for more rows, and gives way to a file of labels', async () => {
  const none = { labelled: false, roles: [{ column: 'kind', role: 'ignore' }] };
  const more = await afterAdding({ 'b.csv': birds.replaceAll('\nb', '\nc') }, none);
  expect([more.preview.rowCount, labelOf(more)]).toEqual([60, undefined]);
  const labels = table('id,label', (row) => `b${row},${row % 2 ? 'wren' : 'owl'}`);
  expect(labelOf(await afterAdding({ 'labels.csv': labels }, none))).toBe('label');
});
