import { expect, test } from 'vitest';
import { auditLabels } from '../../audit/labels.ts';
import { Job } from '../../compute/job.ts';
import { blobs, npyOf, open, openRows, writeFiles } from '../../curation.fixture.ts';

const names = ['cat', 'dog', 'red fox'];
const { rows, labels, truth, wrong } = blobs({ count: 150, classes: 3, noise: 0.1 });
const planted = [...wrong.keys()].filter((row) => wrong[row]);
const favouring = (classes) => classes.map((own) => [0, 1, 2].map((c) => (c === own ? 0.9 : 0.05)));
const good = favouring(truth);
const animals = await openRows(
  rows,
  labels.map((label) => names[label]),
);

const csv = (header, lines) => ({ 'p.csv': [header, ...lines].join('\n') });
const npy = (lines, change = (value) => value) => ({
  'p.npy': npyOf(lines.map((line) => line.map(change))),
});
const auditWith = (files, curation = animals) =>
  auditLabels(curation.workspace, { probabilities: writeFiles(files)[0] }, new Job());
const flagged = ({ issues }) => issues.map(({ row }) => row).sort((a, b) => a - b);

test.each([
  ['an array', npy(good), []],
  ['percentages', npy(good, (value) => 100 * value), []],
  [
    'names in any order',
    csv(
      'red fox,dog,cat',
      good.map((line) => line.toReversed()),
    ),
    [],
  ],
  [
    'prefixed names',
    csv(
      'id,p_Red_Fox,p_dog,p_cat',
      good.map((line, row) => [row, ...line.toReversed()]),
    ),
    [],
  ],
  [
    "pandas' numbering",
    csv(
      ',0,1,2',
      good.map((line, row) => [row, ...line]),
    ),
    [],
  ],
  ['lists in records', { 'p.jsonl': good.map((p) => JSON.stringify({ p })).join('\n') }, []],
  ['logits', npy(good, (value) => Math.log(value) + 2), ['read as logits']],
  ['separate scores', npy(good, (value) => value / 2), ['rescaled']],
])('reads %s', async (_, files, warnings) => {
  const found = await auditWith(files);
  expect(flagged(found)).toEqual(planted);
  expect(found.issues.every(({ row, suggested }) => suggested === truth[row])).toBe(true);
  expect(found.warnings).toEqual(warnings.map((text) => expect.stringContaining(text)));
});

test.each([
  [npy(good.slice(1)), 'p.npy: it has 149 rows, but'],
  [
    npy(good.map((line) => line.slice(1))),
    'p.npy: it has 2 numbers a row, but there are 3 classes',
  ],
  [npy(good.with(7, [0.5, NaN, 0.5])), 'p.npy, row 7: value 2 of 3 is NaN'],
  [csv(names, good.with(7, [0.5, '', 0.5])), 'p.csv, row 7: the column "dog" has no value'],
  [npy(good.with(7, [0.1, 0.1, 0.1])), 'p.npy, row 7: its probabilities sum to 0.3, not 1'],
  [npy(good.with(7, [0.7, -0.2, 0.5])), 'p.npy, row 7: -0.2 is not a probability'],
  [csv('dog,cat,wolf', good), 'p.csv: no column of numbers is named for "red fox"'],
  [npy([...good.slice(1), good[0]]), 'p.npy: it agrees with the labels no more than chance'],
])('refuses bad file %#', (files, message) => expect(auditWith(files)).rejects.toThrow(message));

test('warns of a model that has seen the labels', async () => {
  const nearlyAll = labels.with(planted[0], truth[planted[0]]);
  for (const seen of [labels, nearlyAll]) {
    const { warnings } = await auditWith(npy(favouring(seen)));
    expect(warnings).toEqual([expect.stringContaining('may have trained on these rows')]);
  }
});

test('takes one column for two classes, and a row for each training row', async () => {
  const two = blobs({ count: 120, classes: 2, noise: 0.1 });
  const isTest = (row) => row % 5 === 0;
  const lines = two.rows.map((values, row) =>
    [...values.slice(0, 2), ['no', 'yes'][two.labels[row]], isTest(row) ? 'test' : 'train'].join(),
  );
  const curation = await open({ 'd.csv': ['a,b,label,split', ...lines].join('\n') });
  const training = [...two.truth.keys()].filter((row) => !isTest(row));
  for (const [header, chances] of [
    ['score', [0.05, 0.95]],
    ['p_no', [0.95, 0.05]],
  ]) {
    const found = await auditWith(
      csv(
        header,
        training.map((row) => chances[two.truth[row]]),
      ),
      curation,
    );
    expect(flagged(found)).toEqual(training.filter((row) => two.wrong[row]));
  }
});
