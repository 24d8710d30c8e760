/** Winnow's token counts beside those of Python's `tokenizers`, with tokenizers from the real Hub. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test, vi } from 'vitest';
import { Job } from '../../worker/compute/job.ts';
import { open, writeFiles } from '../../worker/curation.fixture.ts';
import { tokenCounts, tokenizerFile } from '../../worker/signals/tokens/counts.ts';
import { publicFile } from '../public-data/public-data.fixture.ts';

const home = process.env.WINNOW_TEST_HF_HOME ?? process.env.HF_HOME;
const variables = { HF_HUB_CACHE: `${home}/hub`, HF_HUB_OFFLINE: '', WINNOW_MODEL_DIR: '' };
for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
afterAll(() => vi.unstubAllEnvs());

const awkward = [
  'Why was I charged £3.50 at the café?!',
  '  def f(x):\r\n\treturn x**2  # ok\n\n',
  '我的卡丢了，怎么办？ Я не могу войти 😕 لم تصل بطاقتي بعد नमस्ते 한국어',
  'ﬁ ½ ① x² Ａ e\u0301 … 1,000,000',
  '<|endoftext|> [CLS] </s> <mask>',
  "I'LL say it’s so, and go on for longer than any model reads. ".repeat(200),
];
const problems = readFileSync(publicFile('gsm8k/test.jsonl'), 'utf8').split('\n').slice(0, 200);
const conversations = [
  ...problems.map((line) => Object.values(JSON.parse(line))),
  ...awkward.map((text) => [text, 'Yes.']),
];

function pythonCounts(file, texts) {
  const script = fileURLToPath(new URL('token_counts.py', import.meta.url));
  const [list] = writeFiles({ 'texts.json': JSON.stringify(texts) });
  const python = process.env.WINNOW_PYTHON ?? 'python3';
  return JSON.parse(execFileSync(python, ['-B', script, file, list], { encoding: 'utf8' }));
}

test.each([
  'openai-community/gpt2',
  'HuggingFaceTB/SmolLM2-135M-Instruct',
  'sentence-transformers/all-MiniLM-L6-v2',
  'google-t5/t5-small',
])('%s counts each row as Python does, and a budget holds by that count', async (tokenizer) => {
  const lines = conversations.map((turns) =>
    JSON.stringify({
      messages: turns.map((content, at) => ({ role: at ? 'assistant' : 'user', content })),
    }),
  );
  const curation = await open({ 'chat.jsonl': lines.join('\n') });
  const byTurn = pythonCounts(
    await tokenizerFile(tokenizer, new Job(), true),
    conversations.flat(),
  );
  const expected = conversations.map((_, row) => byTurn[2 * row] + byTurn[2 * row + 1]);
  const context = { ...curation.workspace.services, job: new Job() };
  expect([...(await tokenCounts(context, tokenizer))]).toEqual(expected);

  const run = { method: 'random', budget: { tokens: 10_000 }, tokenizer };
  const { kept, tokens } = await curation.select(run);
  expect(tokens).toBe(kept.reduce((sum, row) => sum + expected[row], 0));
  expect(tokens).toBeLessThanOrEqual(10_000);
  expect(tokens).toBeGreaterThan(9950);
});
