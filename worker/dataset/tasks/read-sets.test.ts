import { expect, test } from 'vitest';
import { spellSet } from '../../../protocol/dataset/tasks.ts';
import { npyOf } from '../../curation.fixture.ts';
import { sourceLabels } from '../dataset.ts';
import { besideText, datasetOf, recordsBesideText, sentence, times } from './tasks.fixture.ts';

const NAMES = ['dry', 'hot', 'wet', 'windy'];
/** Every set of the four, twice over. */
const NUMBERS = times(30, (row) => [0, 1, 2, 3].filter((bit) => ((row % 15) + 1) & (1 << bit)));
const SETS = NUMBERS.map((set) => set.map((at) => NAMES[at]));
const HOT = NUMBERS.map((set) => NAMES.map((_, at) => Number(set.includes(at))));
const NAMED = SETS.map(spellSet);
const NUMBERED = NUMBERS.map((set) => spellSet(set.map(String)));

const csv = (cells, name = 'tags') => ({ 'a.csv': besideText({ [name]: cells }) });
const jsonl = (values) => ({ 'a.jsonl': recordsBesideText('labels', values) });
const flags = (spell) =>
  Object.fromEntries(NAMES.map((name, at) => [name, HOT.map((row) => spell(row[at]))]));
const printed = (sets, open, quote, between, close) =>
  csv(sets.map((set) => open + set.map((item) => quote + item + quote).join(between) + close));

test.each([
  ['JSON lists', jsonl(SETS), 'list', NAMED],
  ['JSON lists in any order', jsonl(SETS.map((set) => set.toReversed())), 'list', NAMED],
  ['JSON lists of numbers', jsonl(NUMBERS), 'list', NUMBERED],
  ['JSON in a cell', printed(SETS, '[', '"', ', ', ']'), 'list', NAMED],
  ['Python lists', printed(SETS, '[', "'", ', ', ']'), 'list', NAMED],
  ['Python sets', printed(SETS, '{', "'", ', ', '}'), 'list', NAMED],
  ['Python tuples', printed(SETS, '(', "'", ', ', ',)'), 'list', NAMED],
  ['numpy arrays', printed(SETS, '[', "'", ' ', ']'), 'list', NAMED],
  ['numpy arrays of numbers', printed(NUMBERS, '[', '', ' ', ']'), 'list', NUMBERED],
  ['Postgres arrays', printed(SETS, '{', '', ',', '}'), 'list', NAMED],
  ...[',', ', ', ';', ' | ', ' '].flatMap((mark) => [
    [
      `names parted by "${mark}"`,
      csv(
        SETS.map((set) => set.join(mark)),
        'label',
      ),
      'delimited',
      NAMED,
    ],
    [
      `numbers parted by "${mark}"`,
      csv(
        NUMBERS.map((set) => set.join(mark)),
        'label',
      ),
      'delimited',
      NUMBERED,
    ],
  ]),
  ['multi-hot lists', jsonl(HOT), 'multi-hot', NUMBERED],
  ['multi-hot truth values', jsonl(HOT.map((row) => row.map(Boolean))), 'multi-hot', NUMBERED],
  ['multi-hot cells', csv(HOT.map((row) => `[${row.join('. ')}.]`)), 'multi-hot', NUMBERED],
  ['multi-hot cells without brackets', csv(HOT.map(String)), 'multi-hot', NUMBERED],
  [
    'a multi-hot array',
    { 'x.npy': npyOf(times(30, (row) => [row / 7, 1])), 'y.npy': npyOf(HOT) },
    'multi-hot',
    NUMBERED,
  ],
  [
    'an array of -1 and 1',
    {
      'x.npy': npyOf(times(30, (row) => [row / 7, 1])),
      'y.npy': npyOf(HOT.map((row) => row.map((on) => on || -1))),
    },
    'multi-hot',
    NUMBERED,
  ],
  [
    'lists padded with -1',
    jsonl(NUMBERS.map((set) => [...set, -1, -1, -1].slice(0, 4))),
    'list',
    NUMBERED,
  ],
  ['columns of 0 and 1', { 'a.csv': besideText(flags(Number)) }, 'columns', NAMED],
  ['columns of true and false', { 'a.csv': besideText(flags(Boolean)) }, 'columns', NAMED],
  ['columns of ticks', { 'a.csv': besideText(flags((on) => (on ? 'x' : ''))) }, 'columns', NAMED],
  [
    'fastText lines',
    {
      'a.txt': SETS.map((set, row) => `__label__${set.join(' __label__')} ${sentence(row)}`).join(
        '\n',
      ),
    },
    'delimited',
    NAMED,
  ],
  [
    'libsvm lines',
    { 'a.svm': NUMBERS.map((set, row) => `${set} 1:${row} 4:0.5`).join('\n') },
    'delimited',
    NUMBERED,
  ],
])('%s are sets of labels', async (_, files, kind, spelled) => {
  const dataset = await datasetOf(files);
  expect(dataset).toMatchObject({ task: 'multi-label', form: { kind }, spelled, warnings: [] });
  expect(dataset.vocabulary).toEqual(spelled === NAMED ? NAMES : ['0', '1', '2', '3']);
});

test.each([
  [
    'ImageNet',
    ['tench, Tinca tinca', 'goldfish, Carassius auratus', 'crane', 'crane, derrick', 'hen'],
  ],
  ['places', ['Austin, TX', 'Dallas, TX', 'Portland, OR', 'Portland, ME', 'Unknown']],
  ['a hierarchy', ['Books', 'Books|Fiction', 'Books|Fiction|Crime', 'Toys|Other', 'Books|Other']],
  ['a scale', ['very negative', 'negative', 'neutral', 'positive', 'very positive']],
  [
    'a longer scale',
    ['agree', 'strongly agree', 'disagree', 'strongly disagree', 'neither agree nor disagree'],
  ],
  [
    'two factors',
    [
      'small red circle',
      'big red circle',
      'small blue circle',
      'big red square',
      'small blue square',
    ],
  ],
  ['brackets', ['[removed]', 'spam', 'ham', 'other (unclear)', 'news']],
])('the class names of %s stay whole', async (_, names) => {
  const { task, labels } = await datasetOf(
    csv(
      times(50, (row) => names[row % 5]),
      'label',
    ),
  );
  expect([task, labels.classNames]).toEqual(['classification', names.toSorted()]);
});

test('one slip does not make a column of classes one of sets, and one-hot rows stay classes', async () => {
  const slipped = times(300, (row) => (row === 7 ? 'dry, hot' : NAMES[row % 4]));
  expect((await datasetOf(csv(slipped, 'label'))).task).toBe('classification');
  const oneHot = times(1200, (row) => [0, 1, 2].map((at) => Number(at === row % 3)));
  expect((await datasetOf(jsonl(oneHot))).task).toBe('classification');
  expect((await datasetOf(jsonl([...oneHot, [1, 1, 0]]))).task).toBe('multi-label');
});

test('a semicolon in one name is no delimiter, and a comma in names between semicolons is none', async () => {
  const odd = await datasetOf(csv(['R&amp;B,hot', ...SETS.map(String)]));
  expect(odd.spelled).toEqual(['["R&amp;B","hot"]', ...NAMED]);
  const long = await datasetOf(
    csv(SETS.map((set) => set.map((name) => `${name}, mostly`).join(';'))),
  );
  expect(long.vocabulary).toEqual(NAMES.map((name) => `${name}, mostly`));
});

test('the token ids of a language model are no labels', async () => {
  const record = (row) => ({ text: sentence(row), labels: [-100, -100, 7, 50 + row, 7] });
  const { task } = await datasetOf({
    'a.jsonl': times(30, record)
      .map((each) => JSON.stringify(each))
      .join('\n'),
  });
  expect(task).toBe('none');
});

test.each(['jsonl', 'csv'])(
  'lists that nearly all have one length lose none of the others: %s',
  async (format) => {
    const odd = { 3: [4], 150: [0, 2, 9], 151: [] };
    const lists = times(200, (row) => odd[row] ?? [row % 5, 5 + (row % 3)]);
    const dataset = await datasetOf(
      format === 'csv' ? csv(lists.map((list) => `[${list.join(', ')}]`)) : jsonl(lists),
    );
    expect(dataset.spelled).toEqual(lists.map((list) => spellSet(list.map(String))));
    expect(dataset.form.columns[0].values[150]).toBe('[0,2,9]');
  },
);

const PAIRS = times(120, (row) => (row % 4 ? [row % 12] : [(row / 4) % 3, 9 + ((row / 4) % 2)]));
const withoutHeader = (sets) =>
  sets.map((set, row) => `${sentence(row)}\t${set}\tid${row}x`).join('\n');

test('"2,10" is two labels, and not 2.1, in every split', async () => {
  const test = [
    [1, 2, 3],
    [1, 10],
    [2, 3, 4],
    [5, 6, 7],
    [1, 2, 11],
  ];
  const dataset = await datasetOf({
    'd/train.tsv': withoutHeader(PAIRS),
    'd/test.tsv': withoutHeader(test),
  });
  expect(dataset.spelled).toEqual([...PAIRS, ...test].map((set) => spellSet(set.map(String))));
  expect(dataset.form.columns[0].values[4]).toBe('1,10');
  expect(dataset.warnings).toEqual([expect.stringContaining('test split')]);
});

test.each([0, 1])(
  'a file of names beside the data names labels that count from %i',
  async (first) => {
    const names = [...'abcdefghijkl'].map((letter) => `mood ${letter}`);
    const train = withoutHeader(PAIRS.map((set) => set.map((label) => label + first)));
    const dataset = await datasetOf({ 'd/train.tsv': train, 'd/labels.txt': names.join('\n') });
    expect(dataset.vocabulary).toEqual(names);
    expect(dataset.spelled.slice(0, 2)).toEqual(['["mood a","mood j"]', '["mood b"]']);
    const tooFew = await datasetOf({
      'd/train.tsv': train,
      'd/labels.txt': names.slice(3).join('\n'),
    });
    expect(tooFew.warnings).toEqual([expect.stringMatching(/labels.txt has 9 lines.*left out/)]);
  },
);

test('an empty list has no labels; an empty cell is unlabelled unless the curator says otherwise', async () => {
  expect((await datasetOf(jsonl([[], null, ...SETS]))).spelled.slice(0, 2)).toEqual(['[]', null]);
  const files = csv(['[]', '', ...SETS.map(String)]);
  const asIs = await datasetOf(files);
  expect(asIs.spelled.slice(0, 2)).toEqual(['[]', null]);
  expect(asIs.warnings).toEqual([expect.stringContaining('--empty-labels none')]);
  const told = await datasetOf(files, { emptyLabels: 'none' });
  expect([told.spelled.slice(0, 2), told.warnings]).toEqual([['[]', '[]'], []]);
  expect(sourceLabels({ ...told, roles: new Map([[told.form.columns[0], 'label']]) })).toEqual(
    told.labels,
  );
  const lines = await datasetOf({ 'a.svm': '1,2 1:1 2:1\n 1:2\n3 1:3\n' });
  expect(lines.spelled).toEqual(['["1","2"]', '[]', '["3"]']);
});

test('a test split without labels stays unlabelled, whatever an empty cell means', async () => {
  const train = besideText({ tags: ['', ...SETS.map(String)] });
  const files = { 'train.csv': train, 'test.csv': `text\n${sentence(98)}\n${sentence(99)}` };
  const { spelled, emptyCells } = await datasetOf(files, { emptyLabels: 'none' });
  expect([spelled, emptyCells]).toEqual([['[]', ...NAMED, null, null], 1]);
});

test('a list that is cut short is unlabelled, and is named', async () => {
  const { spelled, warnings } = await datasetOf(csv(['["dry", "h', ...NAMED]));
  expect(spelled).toEqual([null, ...NAMED]);
  expect(warnings).toEqual([expect.stringMatching(/a.csv, row 0, column "tags".*not a list/)]);
});

test('columns of zeros are no labels; empty or withheld ones are unlabelled', async () => {
  const columns = { a: [0, '', -1, 1, 1], b: [0, '', -1, '', 1], c: [0, '', -1, 0, 0] };
  const { spelled, vocabulary } = await datasetOf({ 'a.csv': besideText(columns) });
  expect([spelled, vocabulary]).toEqual([
    ['[]', null, null, '["a"]', '["a","b"]'],
    ['a', 'b', 'c'],
  ]);
});

test('in a table, 0/1 columns are the labels where they are named so, or given', async () => {
  const table = (names) => ({
    'a.csv': [`size,${names}`, ...HOT.map((row, at) => `${at / 7},${row}`)].join('\n'),
  });
  expect((await datasetOf(table(NAMES))).task).toBe('none');
  expect((await datasetOf(table(NAMES), { label: 'dry,wet' })).vocabulary).toEqual(['dry', 'wet']);
  expect((await datasetOf(table(NAMES), { label: 'w*' })).vocabulary).toEqual(['wet', 'windy']);
  expect((await datasetOf(table('Class1,Class2,Class3,Class4'))).roles.features).toEqual(['size']);
  await expect(datasetOf(table(NAMES), { label: 'size,dry' })).rejects.toThrow(
    /a.csv, row 1, column "size": "0.14\d+" is neither 0 nor 1/,
  );
});

test('a multi-hot row of another length is unlabelled, and is named', async () => {
  const { spelled, warnings } = await datasetOf(jsonl([...HOT, [1, 0]]));
  expect(spelled).toEqual([...NUMBERED, null]);
  expect(warnings).toEqual([expect.stringMatching(/a.jsonl, row 30, column "labels": "\[1,0\]"/)]);
});

test('a fastText label may hold a comma', async () => {
  const { spelled } = await datasetOf({ 'a.txt': '__label__c __label__a,b x\n__label__c y\nz\n' });
  expect(spelled).toEqual(['["a,b","c"]', '["c"]', null]);
});
