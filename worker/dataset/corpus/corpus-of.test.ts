import { describe, expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { writeFiles } from '../../curation.fixture.ts';
import { createDataset } from '../dataset.ts';
import { readSources } from '../sources/sources.ts';
import { corpusOf } from './corpus-of.ts';

const lines = (records) => records.map((record) => JSON.stringify(record)).join('\n');
const many = (count, make) => Array.from({ length: count }, (_, row) => make(row));

async function read(records, options = {}, target = undefined) {
  const [pool, ...validationFiles] = writeFiles({
    'pool.jsonl': lines(records),
    ...(target && { 'aim.jsonl': lines(target) }),
  });
  const all = { ...options, validationFiles };
  const dataset = createDataset(await readSources([pool], all, new Job()), all);
  const corpus = corpusOf(dataset);
  const marked = (row) =>
    corpus
      .segments(row)
      .map(({ text, target }) => (target ? `«${text}»` : text))
      .join('');
  return { dataset, corpus, marked };
}

describe('forms', () => {
  test('Alpaca, with an input that is mostly empty and a rendered text beside it', async () => {
    const { corpus, marked } = await read([
      { Instruction: 'Add them', Input: '1, 2', Output: 'It is 3', text: 'Below is a task' },
      { Instruction: 'Say hello', Input: '', Output: 'Hello there', text: 'Below is a task' },
      { Instruction: 'Say nothing', Input: '', Output: '', text: 'Below is a task' },
    ]);
    expect(corpus.form).toBe('Alpaca records');
    expect([0, 1, 2].map(marked)).toEqual([
      'Add them\n\n1, 2\n\n«It is 3»',
      'Say hello\n\n«Hello there»',
      'Say nothing',
    ]);
  });

  test.each([
    ['ShareGPT conversations', 'conversations', 'from', 'value', 'human', 'gpt'],
    ['OpenAI messages', 'messages', 'role', 'content', 'user', 'assistant'],
  ])('%s', async (form, column, who, what, user, model) => {
    const turns = ['a', 'b', 'c', 'd'].map((words, at) => ({
      [who]: at % 2 ? model : user,
      [what]: words,
    }));
    const { corpus, marked } = await read(many(2, () => ({ prompt: 'a', [column]: turns })));
    expect(corpus.form).toBe(form);
    expect(marked(0)).toBe(`${user}:\na\n\n${model}:\n«b»\n\n${user}:\nc\n\n${model}:\n«d»`);
  });

  test('a prompt and a completion given as turns', async () => {
    const { marked } = await read(
      many(2, () => ({
        prompt: [{ role: 'user', content: 'a' }],
        completion: [{ role: 'assistant', content: 'b' }],
      })),
    );
    expect(marked(0)).toBe('user:\na\n\nassistant:\n«b»');
  });

  test('a solution is preferred to its answer, unless the curator names the columns', async () => {
    const records = many(3, (row) => ({ problem: `Sum ${row}`, solution: 'Add up', answer: row }));
    expect((await read(records)).marked(1)).toBe('Sum 1\n\n«Add up»');
    const ignoring = { roles: [{ column: 'solution', role: 'ignore' }] };
    expect((await read(records, ignoring)).marked(1)).toBe('Sum 1\n\n«1»');
    const only = { roles: [{ column: 'problem', role: 'text' }], onlyGivenInputs: true };
    expect((await read(records, only)).marked(1)).toBe('«Sum 1»');
  });

  test('numbers are no corpus', async () => {
    expect((await read(many(3, (row) => ({ input: row, output: 2.5 })))).corpus).toBeUndefined();
  });

  test('a small target may have another form than a large pool', async () => {
    const { corpus, marked, dataset } = await read(
      many(9000, (row) => ({ text: `Card number ${row}` })),
      {},
      many(2, (row) => ({ question: `How many in ${row}?`, answer: `Just ${row}` })),
    );
    expect(corpus.form).toBe('plain text');
    expect([0, 9001].map(marked)).toEqual(['«Card number 0»', 'How many in 1?\n\n«Just 1»']);
    expect([...dataset.roles.values()].filter((role) => role === 'text')).toHaveLength(3);
  });
});

test('a teacher or a verdict is not the label, and a prompt is the group', async () => {
  const answer = (row) => ({ question: `What is ${row >> 1}?`, response: `It is ${row}` });
  const taught = await read(many(40, (row) => ({ ...answer(row), teacher: 'ab'[row % 2] })));
  const judged = await read(many(40, (row) => ({ ...answer(row), is_correct: row % 2 === 0 })));
  const sorted = await read(many(40, (row) => ({ ...answer(row), topic: 'ab'[row % 2] })));
  expect([taught, judged, sorted].map(({ dataset }) => dataset.label)).toEqual([
    null,
    null,
    'topic',
  ]);
  expect([0, 1].map(taught.corpus.sourceOf)).toEqual(['a', 'b']);
  expect(new Set(many(40, taught.corpus.groupOf)).size).toBe(20);
  expect(judged.corpus.sourceOf).toBeNull();
  expect(judged.corpus.key).toBe(taught.corpus.key);
  expect((await read(many(40, (row) => answer(row + 1)))).corpus.key).not.toBe(taught.corpus.key);
});

const turn = (role, content) => ({ role, content });
const [good, bad] = [turn('assistant', 'Hello there'), turn('assistant', 'Go away now')];

test.each([
  [
    { messages: [turn('user', 'Hi')], chosen: good, rejected: bad },
    'user:\nHi\n\nassistant:\n«Hello there»',
  ],
  [{ prompt: turn('user', 'Hi'), chosen: good, rejected: bad }, 'Hi\n\n«Hello there»'],
  [
    { prompt: 'Hi', chosen_response: 'Hello there', rejected_response: 'Go away now' },
    'Hi\n\n«Hello there»',
  ],
  [{ chosen: 'Hello there', rejected: 'Go away now, and do not come back' }, '«Hello there»'],
])(
  'of a preference pair, the chosen answer is the response and the other is unused (%#)',
  async (record, text) => {
    const { marked } = await read(
      many(3, (row) => ({
        ...record,
        ...(typeof record.rejected === 'string' && { rejected: `${record.rejected} ${row}` }),
      })),
    );
    expect(marked(0)).toBe(text);
  },
);
