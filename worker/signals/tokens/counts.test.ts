import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { open, writeFiles } from '../../curation.fixture.ts';

const special = (id) => ({ SpecialToken: { id, type_id: 0 } });

/** A token for each letter, with special tokens, truncation and padding that must not count. */
const letters = (more = {}) =>
  JSON.stringify({
    truncation: { max_length: 4 },
    padding: { strategy: { Fixed: 64 } },
    added_tokens: [{ id: 0, content: '[CLS]', special: true }],
    normalizer: null,
    pre_tokenizer: { type: 'BertPreTokenizer' },
    post_processor: {
      type: 'TemplateProcessing',
      single: [special('[CLS]'), { Sequence: { id: 'A', type_id: 0 } }],
    },
    decoder: null,
    model: {
      type: 'WordPiece',
      unk_token: '[UNK]',
      continuing_subword_prefix: '##',
      vocab: { '[CLS]': 0, '[UNK]': 1, a: 2, '##a': 3, ...more },
    },
  });

const jsonl = (records) => records.map((record) => JSON.stringify(record)).join('\n');
const chat = (...texts) => ({
  messages: texts.map((content, at) => ({ role: at % 2 ? 'assistant' : 'user', content })),
});
const curation = await open({
  'a.jsonl': jsonl([chat('aaa aa', 'aaaaa'), chat('a', '猫が好き, ok?')]),
});

/** Pinned out, the other row leaves a budget of exactly this row's tokens. */
async function holds(row, tokens, tokenizer) {
  const pins = { in: [], out: [1 - row] };
  return curation.select({ method: 'random', budget: { tokens }, tokenizer, pins });
}

test('a tokenizer counts the turns in full, without speakers or special tokens', async () => {
  const [file] = writeFiles({ 'tokenizer.json': letters() });
  for (const tokenizer of [file, dirname(file)]) {
    const { tokens, explanation } = await holds(0, 10, tokenizer);
    expect([tokens, explanation]).toEqual([10, 'The kept rows hold 10 of the 10 tokens allowed.']);
  }
  writeFileSync(file, letters({ aaaaa: 4 }));
  expect((await holds(0, 6, file)).tokens).toBe(6);
});

test('without one, words, marks and unspaced characters are counted', async () => {
  expect((await holds(0, 3)).tokens).toBe(3);
  expect((await holds(1, 8)).tokens).toBe(8);
});

test('a tokenizer that cannot be used says why', async () => {
  const [broken, other] = writeFiles({ 'broken.json': '{"model":', 'other.json': '{}' });
  await expect(holds(0, 5, broken)).rejects.toThrow(/broken.json is not valid JSON/);
  await expect(holds(0, 5, other)).rejects.toThrow(/other.json is not a usable tokenizer/);
  await expect(holds(0, 5, dirname(other))).rejects.toThrow(/has no tokenizer.json/);
  await expect(holds(0, 5, 'gpt2')).rejects.toThrow(/There is no tokenizer "gpt2"/);
});
