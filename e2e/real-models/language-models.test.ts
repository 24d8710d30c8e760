/** Winnow's tokens and log-probabilities beside those of Transformers, on the real Hub. */
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { publicFile } from '../public-data/public-data.fixture.ts';
import { workspace } from '../winnow.fixture.ts';
import { python, variables } from './python.fixture.ts';

const place = workspace().withEnvironment(variables);
afterAll(place.remove);

const tiny = ['llama', 'qwen2', 'qwen3', 'gpt_neox', 'gpt_neox sequential'];
const models = {
  smollm2: 'HuggingFaceTB/SmolLM2-135M-Instruct',
  distilgpt2: 'distilbert/distilgpt2',
  ...Object.fromEntries(tiny.map((name) => [`tiny/${name}`, place.path(`tiny/${name}`)])),
};

const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const turns = (...texts) =>
  texts.map((content, at) => ({ role: at % 2 ? 'assistant' : 'user', content }));
const [problem] = linesOf(readFileSync(publicFile('gsm8k/test.jsonl'), 'utf8'));
const conversations = [
  turns(problem.question, problem.answer),
  [{ role: 'system', content: 'Be brief.' }, ...turns('Hi', 'Hello.', 'And 2 + 2?', '4')],
  turns('Which cafe\u0301?', 'The cafe\u0301 on Å\u030a Street, 한국어 😕 x²'),
  turns('Code?', '  def f(x):\r\n\treturn x**2  # ok'),
  // These two share a batch, so one is padded.
  turns('Is it so?', 'Yes, it is so.'),
  turns('Is it so?', 'No, it is.'),
];

const [ours, theirs] = [{}, {}];

beforeAll(() => {
  const lines = conversations.map((messages) => `${JSON.stringify({ messages })}\n`);
  place.write('chats.jsonl', lines.join(''));
  const score = (model) => {
    const { status, stderr } = place.run('score', 'chats.jsonl', '--model', model, '-o', 's.jsonl');
    expect(status, stderr).toBe(0);
    ours[model] = linesOf(readFileSync(place.path('s.jsonl'), 'utf8'));
  };
  // Before Python has a chance to, so that it is Winnow that downloads, and Python that reads.
  ['smollm2', 'distilgpt2'].forEach(score);
  python('tiny_decoders.py', place.path('tiny'));
  tiny.forEach((name) => score(`tiny/${name}`));

  const texts = linesOf(place.run('score', 'chats.jsonl', '--texts').stdout);
  const rows = conversations.map((messages, row) => ({ messages, text: texts[row].text }));
  const jobs = Object.values(models).map((model) => ({ model, rows }));
  const results = JSON.parse(
    python('../../bench/python/language_models.py', place.write('jobs.json', JSON.stringify(jobs))),
  );
  Object.keys(models).forEach((model, at) => (theirs[model] = results[at]));
});

test.each(Object.keys(models))('%s has the tokens and the scores of Transformers', (model) => {
  expect(ours[model].map((row) => row.token_ids)).toEqual(theirs[model].ids);
  const gaps = ours[model].flatMap(({ target, logprob, sum_p2, lse }, row) =>
    theirs[model].summaries[row].flatMap((expected, before) =>
      target[before + 1]
        ? [logprob, sum_p2, lse].map((own, at) => Math.abs(own[before + 1] - expected[at]))
        : [],
    ),
  );
  expect(gaps.length).toBeGreaterThan(300);
  expect(Math.max(...gaps)).toBeLessThan(1e-3);
});

test.each([
  ['smollm2', (text) => `${text}<|im_end|>`],
  ['tiny/llama', (text) => `${text.normalize('NFC')}<|im_end|>`],
  ['distilgpt2', (text) => text],
])("%s is scored on the assistant's turns", (model, written) => {
  // White space that begins a response may share a token with the line break before it.
  const scored = ours[model].map(({ tokens, target }) =>
    tokens
      .filter((_, at) => target[at])
      .join('')
      .trimStart(),
  );
  const responses = conversations.map((messages) =>
    messages.flatMap(({ role, content }) => (role === 'assistant' ? written(content) : [])),
  );
  expect(scored).toEqual(responses.map((each) => each.join('').trimStart()));
});
