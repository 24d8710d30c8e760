import { expect, test } from 'vitest';
import { open, tableOf, writeFiles } from '../../curation.fixture.ts';

const jsonl = (record, count = 40) => ({
  'a.jsonl': Array.from({ length: count }, (_, row) => JSON.stringify(record(row))).join('\n'),
});
const rolesOf = async (record, options) =>
  (await tableOf(writeFiles(jsonl(record)), options)).roles;
const sentence = (row) => `please tell me about thing number ${row} today`;
const vector = (row) => Array.from({ length: 8 }, (_, at) => Math.sin(row * at + 1));

test('beside a vector, text is shown, fractions are scores and the rest is detail', async () => {
  const record = (row) => ({
    uuid: `u${row}`,
    text: sentence(row),
    box: [1, 2, 3, row],
    embedding: vector(row),
    quality: row / 7,
    year: 2000 + (row % 9),
    patient_id: row >> 2,
    topic: 'ab'[row % 2],
  });
  expect(await rolesOf(record)).toEqual({
    uuid: 'id',
    text: 'text',
    box: 'ignore',
    embedding: 'vector',
    quality: 'score',
    year: 'ignore',
    patient_id: 'group',
    topic: 'label',
  });
});

test('a vector spread over numbered columns is found', async () => {
  const record = (row) => ({
    ...Object.fromEntries(vector(row).map((value, at) => [`emb_${at}`, value])),
    age: row % 7,
    label: row % 2,
  });
  expect(await rolesOf(record)).toMatchObject({ emb_0: 'vector', emb_7: 'vector', age: 'ignore' });
});

test('in a table, names and running numbers are left out with a note', async () => {
  const record = (row) => ({
    No: row + 1,
    Name: `Smith, Mr. John ${row}`,
    fare: row * 1.37,
    sex: 'mf'[row % 2],
    target: Number(row % 3 === 0),
  });
  const { roles, warnings } = await tableOf(writeFiles(jsonl(record)));
  expect(roles).toEqual({
    No: 'id',
    Name: 'ignore',
    fare: 'features',
    sex: 'features',
    target: 'label',
  });
  expect(warnings).toEqual([expect.stringMatching(/Not used as features.*No, Name/)]);
});

test('naming the inputs leaves the others out, and takes lists and patterns', async () => {
  const record = (row) => ({ a: row % 5, b1: row % 6, b2: row % 7, c: row % 8, label: row % 2 });
  const options = { onlyGivenInputs: true, roles: [{ column: 'A,b*', role: 'features' }] };
  expect(await rolesOf(record, options)).toEqual({
    a: 'features',
    b1: 'features',
    b2: 'features',
    c: 'ignore',
    label: 'label',
  });
});

test.each([
  [
    'Alpaca',
    (row) => ({
      instruction: sentence(row),
      input: row % 2 ? '' : `x ${row}`,
      output: `It is ${row}.`,
    }),
    sentence(3),
  ],
  [
    'ShareGPT',
    (row) => ({
      conversations: [
        { from: 'human', value: sentence(row) },
        { from: 'gpt', value: 'No.' },
      ],
    }),
    `human: ${sentence(3)}\ngpt: No.`,
  ],
  [
    'OpenAI',
    (row) => ({
      messages: [
        { role: 'user', content: [{ type: 'text', text: sentence(row) }] },
        { role: 'assistant', content: 'No.' },
      ],
    }),
    `user: ${sentence(3)}\nassistant: No.`,
  ],
])('%s records are text without a label', async (_name, record, shown) => {
  const curation = await open(jsonl(record));
  expect(curation.summary).toMatchObject({
    label: null,
    excluded: [],
    features: expect.stringContaining('built-in text'),
  });
  expect((await curation.rows([3]))[0].cells[0][1]).toBe(shown);
});

test.each([
  ['a list', vector],
  ['JSON in a cell', (row) => JSON.stringify(vector(row))],
  ["numpy's print-out", (row) => `[ ${vector(row).join('\n  ')}]`],
])('vectors as %s are used unasked, and a missing one marks its row', async (_name, spell) => {
  const curation = await open(
    jsonl((row) => ({ v: row === 5 ? null : spell(row), label: row % 2 })),
  );
  expect(curation.summary).toMatchObject({
    dimensions: 8,
    excluded: [{ row: 5, reason: expect.stringContaining('v ') }],
  });
  expect([...curation.embedding().subarray(48, 56)]).toEqual(vector(6).map(Math.fround));
});

test('among small integers without a header, an evenly filled last column is the label', async () => {
  const lines = Array.from(
    { length: 60 },
    (_, row) => `${row % 7},${row % 9 ? 0 : row % 4},${row % 5}`,
  );
  expect(Object.values((await tableOf(writeFiles({ 'a.csv': lines.join('\n') }))).roles)).toEqual([
    'features',
    'features',
    'label',
  ]);
});
