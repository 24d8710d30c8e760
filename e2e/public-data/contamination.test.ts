/** GSM8K's test questions, 90 of them planted at the end of a set of conversations. */
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { indicesIn, workspace } from '../winnow.fixture.ts';
import { publicFile } from './public-data.fixture.ts';

const place = workspace();
afterAll(place.remove);

const [train, benchmark] = ['train', 'benchmark'].map((name) =>
  publicFile(`../cases/contaminated-chat/${name}.jsonl`),
);
const recordsOf = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const rewritten = (path, name, change) =>
  place.write(
    name,
    recordsOf(path)
      .map((record) => `${JSON.stringify(change(record))}\n`)
      .join(''),
  );
const wrapped = (question) =>
  `You are a careful mathematician. Read the problem, think about it step by step, and answer on a line of its own.\n\nProblem: ${question}\n\nCheck every single calculation before you reply to the user, and then check it once more.`;

const layouts = {
  'as given': () => [train, benchmark],
  'in upper case, under a template on both sides': () => [
    rewritten(train, 'alpaca.jsonl', ({ messages: [, user, reply] }) => ({
      instruction: wrapped(user.content).toUpperCase(),
      output: reply.content,
    })),
    rewritten(benchmark, 'prompts.jsonl', ({ question }) => ({
      doc: { prompt: wrapped(question) },
    })),
  ],
  'as ChatML text against a list of questions': () => [
    rewritten(train, 'chatml.jsonl', ({ messages }) => ({
      text: messages
        .map(({ role, content }) => `<|im_start|>${role}\n${content.toLowerCase()}<|im_end|>`)
        .join('\n'),
    })),
    place.write(
      'questions.txt',
      recordsOf(benchmark)
        .map(({ question }) => `${question}\n`)
        .join(''),
    ),
  ],
};

test.each(Object.keys(layouts))('the planted rows and no others leak, %s', (layout) => {
  const [data, against] = layouts[layout]();
  const { stdout } = place.run('select', data, '--against', against, '--dropped');
  expect(indicesIn(stdout)).toEqual(Array.from({ length: 90 }, (_, at) => 1109 + at));
});

test.each(['--against', '--test'])('the audit finds them with %s', (flag) => {
  expect(place.run('audit', train, flag, benchmark).stderr).toContain(
    'Leaks: 90 rows, matching 90 ',
  );
});
