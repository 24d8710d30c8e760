import { Job } from '../../compute/job.ts';
import { writeFiles } from '../../curation.fixture.ts';
import { previewOf } from '../../preview.ts';
import { columnRoles, createDataset } from '../dataset.ts';
import { readSources } from '../sources/sources.ts';

/** The files as a dataset. `spelled` has each row's label, and null for none. */
export async function datasetOf(files, { label, ...given } = {}) {
  const options = { ...given, roles: label ? [{ column: label, role: 'label' }] : [] };
  const sources = await readSources(writeFiles(files), options, new Job());
  const dataset = createDataset(sources, options);
  const { classNames, ofRow, vocabulary } = dataset.labels;
  return {
    ...dataset,
    vocabulary,
    roles: columnRoles(dataset),
    spelled: Array.from(ofRow, (at) => classNames[at] ?? null),
    preview: () => previewOf(sources, options),
  };
}

export function sentence(row) {
  return `this is the sentence that stands in row ${row}`;
}

/** A table of `text` and the given columns, with every cell in quotes. */
export function besideText(columns, separator = ',') {
  const [names, cells] = [Object.keys(columns), Object.values(columns)];
  const rows = cells[0].map((_, row) => [sentence(row), ...cells.map((own) => own[row])]);
  const quote = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
  return [['text', ...names], ...rows].map((row) => row.map(quote).join(separator)).join('\n');
}

export function recordsBesideText(name, values) {
  return values
    .map((value, row) => JSON.stringify({ text: sentence(row), [name]: value }))
    .join('\n');
}

export function times(count, make) {
  return Array.from({ length: count }, (_, row) => make(row));
}
