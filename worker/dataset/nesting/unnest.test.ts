import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Job } from '../../compute/job.ts';
import { open, writeFiles } from '../../curation.fixture.ts';
import { cellText } from '../cells.ts';
import { corpusOf } from '../corpus/corpus-of.ts';
import { createDataset } from '../dataset.ts';
import { readSources } from '../sources/sources.ts';
import { withCandidates } from './unnest.ts';

const lines = (records) => records.map((record) => JSON.stringify(record)).join('\n');

async function read(records, unnest = undefined, target = undefined) {
  const [pool, ...validationFiles] = writeFiles({
    'pool.jsonl': lines(records),
    ...(target && { 'aim.jsonl': lines(target) }),
  });
  const job = new Job();
  const nested = await readSources([pool], { validationFiles }, job);
  const sources = await withCandidates(nested, unnest, job);
  const dataset = createDataset(sources, {});
  const rows = Array.from({ length: sources.rowCount }, (_, row) => row);
  const cells = Object.fromEntries(
    sources.columns.map((column) => [column.name, rows.map((row) => cellText(column, row))]),
  );
  const texts = rows.map((row) =>
    corpusOf(dataset)
      .segments(row)
      .map(({ text }) => text),
  );
  return { cells, texts, dataset, said: sources.warnings.join(' '), ...sources };
}

const siblings = [
  [true, false],
  [false, false],
  [true, true],
].map(([small, large], at) => ({
  id: `q${at}`,
  question: `What is ${at}?`,
  ground_truth: `Truly ${at}`,
  small: { is_correct: small, solution: `Small ${at}` },
  large: { is_correct: large, solution: `Large ${at}` },
}));

test('sibling records are offered, and unnested only when that is asked for', async () => {
  const offered = await read(siblings);
  expect(offered.candidates).toEqual({ place: 'small, large', hasVerdicts: true });
  expect([offered.rowCount, offered.said]).toEqual([3, expect.stringContaining('--unnest-all')]);
  expect((await read(siblings, 'all')).cells.record.join('')).toBe('001122');

  const { cells, texts, dataset, said } = await read(siblings, 'verified');
  expect(cells.source).toEqual(['small', 'small', 'large']);
  expect(texts[2]).toEqual(['What is 2?\n\n', 'Large 2']);
  expect([0, 1, 2].map(corpusOf(dataset).groupOf)).toEqual(['0', '2', '2']);
  expect([dataset.label, corpusOf(dataset).idOf]).toEqual([null, null]);
  expect(said).toMatch(/3 of 6 candidates .* left with none: 1\. Row numbers count these rows/);
});

test.each([[[true, false]], [[1, 0]]])(
  'a list of strings beside the flags %j',
  async ([yes, no]) => {
    const records = [
      {
        problem: 'First sum',
        solution: 'By hand',
        generations: ['a b', 'c d'],
        correctness: [no, yes],
      },
      {
        problem: 'Next sum',
        solution: 'By hand',
        generations: ['e f', 'g h', ''],
        correctness: [yes, yes, yes],
      },
    ];
    const { texts, cells } = await read(records, 'verified');
    expect(texts.map((each) => each[1])).toEqual(['c d', 'e f', 'g h']);
    expect(Object.keys(cells)).toEqual([
      'problem',
      'solution',
      'response',
      'correctness',
      'record',
    ]);
  },
);

test('a list of records names its models, and answers a conversation', async () => {
  const record = {
    source: 'forum',
    messages: [{ role: 'user', content: 'Hi' }],
    completions: ['x', 'y'].map((model) => ({ model, text: `From ${model}`, correct_answer: 'B' })),
  };
  const { cells, texts, candidates } = await read([record, record], 'verified');
  expect(candidates.hasVerdicts).toBe(false);
  expect([cells.source.join(''), cells.record_source[0]]).toEqual(['xyxy', 'forum']);
  expect(texts[1]).toEqual(['user:\nHi\n\nassistant:\n', 'From y']);
});

test.each(['answer', 'solution'])('a target with one %s a record keeps its rows', async (name) => {
  const target = [0, 1].map((at) => ({ question: `Aim at ${at}?`, [name]: `Hit ${at}` }));
  const { texts, dataset } = await read(siblings, 'verified', target);
  expect([...dataset.splitOfRow]).toEqual([0, 0, 0, 1, 1]);
  expect(texts.map((each) => each[1])).toEqual(['Small 0', 'Small 2', 'Large 2', 'Hit 0', 'Hit 1']);
});

test('turns and tags are not candidates, and nothing verified is refused', async () => {
  const turns = ['user', 'assistant'].map((role) => ({ role, content: 'Some words' }));
  const plain = [0, 1].map(() => ({ messages: turns, tags: ['a', 'b'] }));
  expect((await read(plain)).candidates).toBeUndefined();
  await expect(read(plain, 'all')).rejects.toThrow('pool.jsonl: there is nothing to unnest');
  await expect(read([siblings[1], siblings[1]], 'verified')).rejects.toThrow('none of its 4');
});

test('an export writes flat records, and its recipe says how they came about', async () => {
  const curation = await open({ 'pool.jsonl': lines(siblings) }, { unnest: 'verified' });
  const run = { method: 'random', budget: { count: 3 } };
  const exported = async (content, format) => {
    const [path] = writeFiles({ [`out.${format}`]: '' });
    await curation.export(run, { content, format, side: 'kept' }, path);
    return readFileSync(path, 'utf8');
  };
  expect((await exported('subset', 'jsonl')).split('\n')[1]).toBe(
    '{"id":"q2","question":"What is 2?","ground_truth":"Truly 2","is_correct":true,"solution":"Small 2","source":"small","record":2}',
  );
  expect(JSON.parse(await exported('indices', 'json')).recipe.reading.unnest).toBe('verified');
});
