import { expect, test } from 'vitest';
import { open, tableOf, writeFiles } from '../../curation.fixture.ts';

const sentence = (row) => `the cat number ${row} sat on the mat`;
const lines = (line) => Array.from({ length: 60 }, (_, row) => line(row));
const tsv = (header, cells) => ({
  'a.tsv': [...(header ? [header.split(',')] : []), ...lines(cells)]
    .map((own) => `${own.join('\t')}\n`)
    .join(''),
});
const jsonl = (record) => ({ 'a.jsonl': lines((row) => JSON.stringify(record(row))).join('\n') });
const pair = (row) => [sentence(row), sentence(row + 99)];
const entails = (row) => ['entailment', 'neutral', 'contradiction'][row % 3];

async function guessOf(files) {
  const { roles, warnings, cells } = await tableOf(writeFiles(files));
  const named = (role) =>
    Object.keys(roles)
      .filter((name) => roles[name] === role)
      .join();
  return {
    label: named('label'),
    text: named('text'),
    features: named('features'),
    warnings,
    cells,
  };
}

test.each([
  [
    'CoLA',
    '',
    (row) => [['gj04', 'r-67'][row >> 5], row % 2, ['*', ''][row % 2], sentence(row)],
    'column 2',
    'column 4',
  ],
  [
    'CoLA with named sources',
    '',
    (row) => [['wiki', 'news'][row >> 5], row % 2, ['*', ''][row % 2], sentence(row)],
    'column 2',
    'column 4',
  ],
  ['SST-2', 'sentence,label', (row) => [sentence(row), row % 2], 'label', 'sentence'],
  [
    'MRPC',
    'Quality,#1 ID,#2 ID,#1 String,#2 String',
    (row) => [row % 2, 7 * row, 9 * row, ...pair(row)],
    'Quality',
    '#1 String,#2 String',
  ],
  [
    'QQP',
    'id,qid1,qid2,question1,question2,is_duplicate',
    (row) => [row, 2 * row, 3 * row, ...pair(row), row % 2],
    'is_duplicate',
    'question1,question2',
  ],
  [
    'MNLI',
    'index,genre,sentence1_parse,sentence1,sentence2,gold_label,label1',
    (row) => [
      row,
      ['slate', 'travel'][row % 2],
      `(S ${sentence(row)})`,
      ...pair(row),
      entails(row),
      entails(row >> 1),
    ],
    'gold_label',
    'sentence1,sentence2',
  ],
  [
    'QNLI',
    'index,question,sentence,label',
    (row) => [row, ...pair(row), entails(row)],
    'label',
    'question,sentence',
  ],
  [
    'RTE',
    'index,sentence1,sentence2,label',
    (row) => [row, ...pair(row), entails(row)],
    'label',
    'sentence1,sentence2',
  ],
  ['AG News', '', (row) => [1 + (row % 4), ...pair(row)], 'column 1', 'column 2,column 3'],
  [
    'a table with ids first',
    '',
    (row) => [84_000 + 7 * row, 'MB'[row % 2], row / 7, row / 9],
    'column 2',
    '',
  ],
  [
    'texts with their source',
    'text,source',
    (row) => [sentence(row), ['wiki', 'news'][row % 2]],
    '',
    'text',
  ],
])('the label and text of %s are found', async (_name, header, cells, label, text) => {
  expect(await guessOf(tsv(header, cells))).toMatchObject({ label, text });
});

test.each([
  ['one that never closes', { 5: '"Well, he said it.' }],
  ['one that a later row seems to close', { 5: '"Well, he said it.', 9: 'So it goes"' }],
])('a TSV without quoting keeps its rows despite a quote: %s', async (_name, odd) => {
  const cell = (row) => odd[row] ?? sentence(row);
  const { cells } = await guessOf(tsv('sentence,label', (row) => [cell(row), row % 2]));
  expect(cells.sentence).toEqual(lines(cell));
});

test.each([
  ['text,lang,kind', /guessed to be kind\..*--label: lang\.$/],
  ['text,topic,sentiment', /guessed to be sentiment\..*--label: topic\.$/],
  ['text,kind,source', /guessed to be kind\..*--label: source\.$/],
  ['text,origin,source', /No column was taken.*--label: origin, source\.$/],
  ['text,lang,label', /^$/],
])('a doubtful guess among %s names the other candidates', async (header, warning) => {
  const { warnings } = await guessOf(
    tsv(header, (row) => [sentence(row), 'ab'[row % 2], 'xyz'[row % 3]]),
  );
  expect(warnings.join()).toMatch(warning);
});

const tokens = (row) => ['Ann', `met${row}`, 'Bo', 'today'].slice(0, 3 + (row % 2));
const tags = (row) => tokens(row).map((_, at) => (at === row % 3 ? 'B-PER' : 'O'));
const printed = (items) => `['${items.join("', '")}']`;

test.each([
  ['names', jsonl((row) => ({ tokens: tokens(row), labels: tags(row) }))],
  [
    'numbers',
    jsonl((row) => ({ tokens: tokens(row), ner_tags: tags(row).map((tag) => tag.length) })),
  ],
  [
    'numbers that look one-hot',
    jsonl((row) => ({
      tokens: tokens(2 * row),
      labels: [0, 1, 2].map((at) => Number(at === row % 3)),
    })),
  ],
  ["Python's lists", tsv('tokens,tags', (row) => [printed(tokens(row)), printed(tags(row))])],
  ['words', tsv('text,labels', (row) => [tokens(row).join(' '), tags(row).join(' ')])],
])('a tag for each token, as %s, is not a class', async (_name, files) => {
  const curation = await open(files);
  expect(curation.summary).toMatchObject({
    label: null,
    features: expect.stringContaining('text'),
  });
  expect(curation.summary.warnings).toContainEqual(expect.stringContaining('a tag for each token'));
  expect((await curation.rows([0]))[0].cells[0][1]).toBe('Ann met0 Bo');
});

test("pandas' index is no feature, however often it was saved", async () => {
  const cells = (row) => [row, (row * 7) % 61, (row * 11) % 61, (row * 13) % 61, row / 7, row % 2];
  const files = tsv(',Unnamed: 0.1,Unnamed: 0,level_0,mass,label', cells);
  expect((await guessOf(files)).features).toBe('mass');
});
