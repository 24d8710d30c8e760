import { expect, test } from 'vitest';
import { read, valuesOf } from '../files.fixture.ts';

const words = ['the', '"', '#', 'null', ',', '2', '. . .', 'café'];
const vectorOf = (row) => Array.from({ length: 8 }, (_, at) => row - at + 0.25);
const glove = words.map((word, row) => `${word} ${vectorOf(row).join(' ')} \n`).join('');

test.each([
  ['word2vec', `8 8\n${glove}`],
  ['GloVe', glove],
  ['word2vec with tabs', `8 8\n${glove}`.replace(/ (?=-?\d)/g, '\t')],
  ['GloVe with decimal commas', glove.replaceAll(/\.(?=\d)/g, ',')],
  ['GloVe from Windows', Buffer.from(`\ufeff${glove.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('%s gives every word its vector', async (_name, content) => {
  const table = await read('a.txt', content);
  expect(valuesOf(table)).toEqual({
    word: words,
    vector: words.flatMap((_, row) => vectorOf(row)),
  });
  expect(table.warnings).toEqual([]);
});

test('the head of a longer file is read, with a note', async () => {
  const { warnings } = await read('a.vec', `2000 8\n${glove}`);
  expect(warnings).toEqual(['a.vec: its first line announces 2,000 words, but it holds 8.']);
});

test.each([
  ['c 0.5', '"c" has 1 value, but the first word has 2.'],
  ['c 0.5 0.5 0.5', '"c" has 3 values, but the first word has 2.'],
  ['c 0.5 oops', '"oops" is not a number.'],
])('the line %j is explained', async (line, cause) => {
  await expect(read('a.vec', `2 2\na 1 2\n${line}\n`)).rejects.toThrow(`a.vec, line 3: ${cause}`);
});

test('a table whose first column repeats its classes is still a table', async () => {
  const lines = [0, 1, 2, 3].map((row) => `${'ab'[row % 2]} ${vectorOf(row).join(' ')}\n`);
  expect((await read('a.txt', lines.join(''))).columns).toHaveLength(9);
});
