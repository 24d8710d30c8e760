import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { labelFormats, labelOrigins } from '../../../protocol/dataset/edits.ts';
import { Job } from '../../compute/job.ts';
import { open, writeFiles } from '../../curation.fixture.ts';
import { writeLabels } from '../../export/labels/labels.ts';
import { readAnswers } from './answers.ts';

const PETS =
  'id,x,y,label\n007,1,2.5,cat\nb,2,1.5,hot dog\nc,5,0.5,3\n=d,3,7.5,=sum\ne,9,3.5,\nf,4,4.5,\n';
const pets = await open({ 'pets.csv': PETS });

const read = (content, name = 'a.csv', curation = pets) =>
  readAnswers(curation.workspace.edited.dataset, writeFiles({ [name]: content })[0], new Job());
const pairs = ({ edit }) =>
  (edit.relabel ?? []).flatMap(({ rows, label }) => rows.map((row) => `${row} ${label}`));

test('a filled-in queue labels rows in its order, and blanks and new classes are told', async () => {
  const answers = await read('index,label\n5,fox\n0,\n4,cat\n1,Fox\n2,N/A\n');
  expect(pairs(answers)).toEqual(['5 fox', '4 cat', '1 fox']);
  expect(answers.edit.relabel.every(({ origin }) => origin === 'import')).toBe(true);
  expect(answers.warnings).toEqual([
    'a.csv: passed over 2 blank answers.',
    'a.csv: 1 new class: "fox".',
  ]);
});

test('respelled classes and ids are the known ones', async () => {
  const answers = await read("ID;Label\n7; CAT\nb;Hot  Dog\nc;3.0\n'=d;'=sum\n");
  expect(pairs(answers)).toEqual(['0 cat', '1 hot dog', '2 3', '3 =sum']);
  expect(answers.warnings).toEqual([]);
});

test('a spelling that two classes share is refused', async () => {
  const twins = await open({ 't.csv': 'x,label\n1.5,Cat\n2.5,cat\n4,\n' });
  expect(pairs(await read('index,label\n2,Cat\n', 'a.csv', twins))).toEqual(['2 Cat']);
  await expect(read('index,label\n2,CAT\n', 'a.csv', twins)).rejects.toThrow(
    /line 2: "CAT" could be/,
  );
});

test.each([
  ['index,note,label\n4,"two\nlines",cat\n\n6,,cat\n', /^a.csv, line 5: there is no row 6\./],
  ['index,id,label\n4,zz,cat\n', /line 2: row 4 has the id "e", not "zz"/],
  ['index,label\n4,cat\n5,cat\n4,3\n', /line 2 and line 4: row 4 is answered both "cat" and "3"/],
  ['index,label\n-1,cat\n', /line 2: the index "-1" is not a row number/],
  ['id,label\nzz,cat\n', /line 2: no row has the id "zz"/],
  ['index,label\n4,cat\n,cat\n', /line 3: the answer names no row/],
  ['index,pseudo_label\n4,cat\n', /no column "label"/],
  ['name,label\ne,cat\n', /no column "index"/],
  ['index,label,original_label,origin,state\n0,cat,cat,source,gone\n', /line 2: the state "gone"/],
  ['{"index":4,"label":"cat"}\n\n{"index":9,"label":"cat"}\n', /line 3: there is no row 9/],
])('%j is refused with its place', async (content, message) => {
  await expect(read(content, content[0] === '{' ? 'a.jsonl' : 'a.csv')).rejects.toThrow(message);
});

const annotation = (choices, more = {}) => ({
  result: [{ from_name: 'label', to_name: 'text', type: 'choices', value: { choices } }],
  was_cancelled: false,
  ...more,
});
const tasks = (...annotated) =>
  JSON.stringify(
    annotated.map((annotations, index) => ({
      id: 100 + index,
      data: { index, text: 'words' },
      annotations,
      predictions: [annotation(['guess'])],
    })),
  );

test("Label Studio's JSON: skips, agreement and ground truth", async () => {
  const answers = await read(
    tasks(
      [annotation(['3']), annotation(['3'])],
      [annotation(['3'], { was_cancelled: true })],
      [annotation(['3']), annotation(['cat'], { ground_truth: true })],
      [],
      [{ result: [], was_cancelled: true }, annotation(['cat'])],
      [{ result: [{ from_name: 'label', type: 'textarea', value: { text: ['Cat'] } }] }],
    ),
    'a.json',
  );
  expect(pairs(answers)).toEqual(['0 3', '2 cat', '4 cat', '5 cat']);
  expect(answers.warnings.join()).toMatch(/1 blank answer.*1 skipped task/);
  await expect(read(tasks([], [annotation(['3']), annotation(['cat'])]), 'a.json')).rejects.toThrow(
    /record 2: row 1 is answered both "3" and "cat"/,
  );
  await expect(read(tasks([annotation(['3', 'cat'])]), 'a.json')).rejects.toThrow(/one class/);
});

test("Label Studio's flat exports, whose id is the task's", async () => {
  const min = [
    { index: 4, row_id: 'e', id: 1, label: 'cat', annotator: 1, annotation_id: 1 },
    { index: 5, row_id: 'f', id: 2, annotator: 1, annotation_id: 2 },
  ];
  expect(pairs(await read(JSON.stringify(min), 'a.json'))).toEqual(['4 cat']);
  const csv =
    '"annotation_id","id","index","label","row_id","was_cancelled"\n1,1,4,"cat","e",False\n2,2,5,"3","f",True\n';
  expect(pairs(await read(csv))).toEqual(['4 cat']);
  await expect(
    read('annotation_id,index,label\n1,4,"{""choices"": [""cat"", ""3""]}"\n'),
  ).rejects.toThrow(/line 2: a row has one class/);
});

test('a label that is changed by hand in a file of labels counts', async () => {
  const head = 'index,label,original_label,origin,state\n';
  const answers = await read(`${head}0,3,cat,source,untouched\n2,3,3,source,untouched\n`);
  expect(answers).toEqual({
    edit: { relabel: [{ rows: [0], label: '3', origin: 'import' }] },
    warnings: [],
  });
  const { warnings } = await read(`${head}0,3,3,source,untouched\n`);
  expect(warnings[0]).toMatch(/original_label is not the dataset's label in 1 row/);
});

test('a state counts only in a file of labels, even one that has lost a column', async () => {
  expect((await read('index,label,origin,state\n0,cat,Source.,Dropped\n')).edit).toEqual({
    drop: [0],
  });
  expect(pairs(await read('index,origin,state,label\n4,USA,Ohio,cat\n'))).toEqual(['4 cat']);
});

test.each(labelFormats)('labels that are exported as %s come back as they were', async (format) => {
  const curation = await open({ 'pets.csv': PETS });
  const rows = fc.uniqueArray(fc.nat(5), { maxLength: 3 });
  const label = fc.constantFrom('cat', '3', '=sum', 'NA', '+1 a', 'a,"b"\nc', '04', 'Fox', 'fox');
  const origin = fc.constantFrom(...labelOrigins.slice(1));
  const relabel = fc.array(fc.record({ rows, label, origin }), { maxLength: 3 });
  const edits = fc.array(fc.record({ keep: rows, relabel, drop: rows }), { maxLength: 2 });
  const stateOf = ({ labels, origins, states }) => ({
    labels: Array.from(labels.ofRow, (at) => labels.classNames[at]),
    origins,
    states,
  });
  const [path] = writeFiles({ [`labels.${format}`]: '' });
  await fc.assert(
    fc.asyncProperty(edits, async (made) => {
      curation.edit({ history: { edits: made, applied: made.length } });
      const before = stateOf(curation.workspace.edited.overlay);
      await writeLabels(curation.workspace, { format }, path, new Job());
      curation.edit({ history: { edits: [], applied: 0 } });
      const { edit } = await read(readFileSync(path), `labels.${format}`, curation);
      curation.edit({ edit });
      expect(stateOf(curation.workspace.edited.overlay)).toEqual(before);
    }),
    { numRuns: 20 },
  );
});

test('where the index and the id disagree, the row has moved and the id decides', async () => {
  const { edit } = await read('index,id,label\n4,f,cat\n99,e,cat\n', 'a.csv');
  expect(edit.relabel[0].rows).toEqual([5, 4]);
});
