import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { expressionOf } from '../../../protocol/steps/expression.ts';
import { blobs, open, openRows, png } from '../../curation.fixture.ts';
import { likeTest } from './values.ts';

const records = [
  ['The quick brown fox jumps over the lazy dog', 'mit', 0.5, 'a', true, 'pet'],
  ['Wo ist meine neue Karte geblieben, bitte schön?', 'nc', -2, 'a', false, 'bank'],
  ["It's 100% fine", null, 7, 'b', true, 'pet'],
  ['Short one', 'NC', null, 'b', false, 'bank'],
].map(([text, licence, größe, group, verified, intent], row) => {
  return { text, licence, größe, group, verified, intent, meta: { 'seen by': `u${row}` } };
});

let curation;
beforeAll(async () => {
  const lines = records.map((record) => JSON.stringify(record)).join('\n');
  const roles = [
    { column: 'intent', role: 'label' },
    { column: 'text', role: 'text' },
  ];
  curation = await open({ 'rows.jsonl': lines }, { roles, onlyGivenInputs: true });
});

const stepsOf = (where) => [{ kind: 'filter', parameters: { where } }];
async function kept(where, data = curation) {
  const { source, steps } = await data.funnel({ steps: stepsOf(where) });
  return [...Array(source).keys()].filter((row) => !steps[0].dropped.includes(row));
}

test.each([
  ["licence != 'nc' and words >= 3", [0]],
  ["licence <> 'nc' OR licence IS NULL", [0, 2, 3]],
  ["not licence = 'nc'", [0, 3]],
  ["(licence = 'nc') is not true", [0, 2, 3]],
  ["lower(Licence) == 'nc' && verified = false", [1, 3]],
  ["licence in ('mit', 'nc')", [0, 1]],
  ["licence not in ['mit']", [1, 3]],
  ["licence = ''", [2]],
  ["coalesce(licence, 'none') = 'none'", [2]],
  ['größe between -2 and 5e-1 and words > 8', [0]],
  ['größe not between 0 and 1', [1, 2]],
  ['größe-1>0 or abs(größe) * 2 = 4', [1, 2]],
  ['größe / 0 > 1', []],
  ["group = 'a' or group = 'b' and verified", [0, 1, 2]],
  ['"meta.seen by" = \'u1\' or `meta.seen by` = ‘u2’', [1, 2]],
  ["text like 'It''s 100\\% f_ne'", [2]],
  ["text ilike '%FOX%dog' or text not like '%e%'", [0]],
  ["contains(text, 'SCHON')", [1]],
  ["search('lazy quick')", [0]],
  ["label = 'pet' and intent = 'pet'", [0, 2]],
  ["language = 'de'", [1]],
  ['characters = 9 and length(licence) = 2 and words(text) = 2', [3]],
  ['tokens > words', [1, 2]],
])('%s', async (where, expected) => {
  expect(await kept(where)).toEqual(expected);
});

test.each([
  ['licence = nc', /no column or measure "nc". If it is a value, write 'nc'/],
  ["licence = 'nc", /the ' at character 11 is never closed/],
  ['words >', /ends before the condition is complete/],
  ['words > 3 and', /ends before the condition is complete/],
  ['words > 3; drop table rows', /";" at character 10 is out of place/],
  ["größe > 'big'", /größe holds numbers, and 'big' is none/],
  ['größe > 4,000', /Write numbers as 4000 or 0.5/],
  ['licence = null', /Write "is null"/],
  ['width > 3', /no column or measure "width"/],
  ["constructor('return process')", /there is no function constructor/],
  ['process.exit(1)', /there is no function process.exit/],
  ['contains(text)', /write contains\(column, 'text'\)/],
  ['licence', /is no condition/],
  ['words + 1', /is no condition/],
])('%s is refused', async (where, message) => {
  await expect(kept(where)).rejects.toThrow(message);
});

test('a reason has the first condition that fails, with the values', async () => {
  const run = { method: 'none', steps: stepsOf("licence != 'nc' and words between 3 and 20") };
  const reasons = await curation.reasons({ run, rows: [0, 1, 2, 3] });
  expect(reasons.map((reason) => reason?.text)).toEqual([
    undefined,
    'fails licence != \'nc\' (licence is "nc")',
    "fails licence != 'nc' (licence is empty)",
    'fails words between 3 and 20 (words is 2)',
  ]);
});

test('empty cells and a value in the wrong case are pointed out', async () => {
  const { steps } = await curation.funnel({ steps: stepsOf("licence != 'MIT'") });
  expect(steps[0].warnings).toEqual([
    expect.stringMatching(/^1 row fails licence != 'MIT' for want of a value/),
    "No row that reaches the filter has 'MIT' in licence. Some have 'mit'.",
  ]);
});

test.each([
  { text: "it's", columns: [] },
  { text: '', columns: [{ column: 'licence', values: ['nc', ''] }] },
  {
    text: 'o',
    columns: [
      { column: 'größe', low: -2, high: null },
      { column: 'meta.seen by', contains: 'U1' },
    ],
  },
])("the window's filter %j keeps the same rows as a step", async (filter) => {
  const passes = await curation.filter(filter);
  const shown = [0, 1, 2, 3].filter((row) => passes[row]);
  expect(shown.length).toBeGreaterThan(0);
  expect(await kept(expressionOf(filter))).toEqual(shown);
});

test("a method's score is the one that its fit gives", async () => {
  const { rows, labels } = blobs({ count: 120, noise: 0.1 });
  const data = await openRows(rows, labels);
  const [{ values }] = (await data.fit({ method: 'hypercore' })).scores;
  const limit = values.toSorted()[59];
  const expected = [...values.keys()].filter((row) => values[row] <= limit);
  expect(await kept(`score('hypercore', 'distance') <= ${limit}`, data)).toEqual(expected);
});

test('pictures are measured', async () => {
  const data = await open({ 'p/a/0.png': await png(20), 'p/b/1.png': await png(200) });
  expect(await kept('width = 12 and height = 9 and brightness > 100', data)).toEqual([1]);
});

test('like matches as the regular expression that it stands for', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  fc.assert(
    fc.property(text('a', 'b', '.', '%', '_'), text('a', 'b', '.', '\n'), (pattern, subject) => {
      const source = pattern.replaceAll('.', '\\.').replaceAll('%', '.*').replaceAll('_', '.');
      expect(likeTest(pattern, false)(subject)).toBe(new RegExp(`^${source}$`, 's').test(subject));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
