/** The masks found in real tokenizers' tokens, beside those that their own offsets give. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test, vi } from 'vitest';
import { Job } from '../../worker/compute/job.ts';
import { writeFiles } from '../../worker/curation.fixture.ts';
import { tokenizerFile } from '../../worker/signals/tokens/counts.ts';
import { recordOfCompletion } from '../../worker/signals/tokens/import-completion.ts';

const home = process.env.WINNOW_TEST_HF_HOME ?? process.env.HF_HOME;
const variables = { HF_HUB_CACHE: `${home}/hub`, HF_HUB_OFFLINE: '', WINNOW_MODEL_DIR: '' };
for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
afterAll(() => vi.unstubAllEnvs());

const phrases = [
  'plain words',
  'café résumé'.normalize('NFD'),
  `a\u0302\u0323 ${'Việt ở và'.normalize('NFD')}`,
  '한글 뷁'.normalize('NFD'),
  '한국어 뷁',
  'ﬁn ½ x²… Ａ ｶﾞ ™',
  '\u212a \u037e \u2126 \uf9dc',
  '\u0301x =\u0338',
  '\u0958 नमस्ते',
  'น้ำ ที่',
  '龘\u3000龘好好',
  '😀 👩‍👩‍👧 ❤️',
  'G\u0307 a\u200bb \ufffd.',
];
/** Each phrase ends a prompt before each that begins a response, in a chat of two rounds. */
const conversations = phrases.flatMap((asked) =>
  phrases.map((answer) => [`${asked}\n\n`, answer, `\n\n${answer}\n\n`, asked]),
);

function tokenized(file) {
  const script = fileURLToPath(new URL('server_tokens.py', import.meta.url));
  const [list] = writeFiles({ 'texts.json': JSON.stringify(conversations) });
  const python = process.env.WINNOW_PYTHON ?? 'python3';
  return JSON.parse(execFileSync(python, ['-B', script, file, list], { encoding: 'utf8' }));
}

test.each([
  ['EleutherAI/pythia-70m', 'NFC', ['alone', 'streamed', 'vocabulary']],
  ['openai-community/gpt2', 'nothing', ['alone', 'streamed', 'vocabulary']],
  ['google-t5/t5-small', 'NFKC', ['vocabulary']],
])("the responses are found in %s's tokens, normalised to %s", async (name, _, spellings) => {
  const rows = tokenized(await tokenizerFile(name, new Job(), true));
  for (const [row, parts] of conversations.entries()) {
    const segments = parts.map((text, at) => ({ text, target: at % 2 === 1 }));
    for (const spelling of spellings) {
      const tokens = rows[row][spelling];
      const logprobs = { tokens, token_logprobs: tokens.map((_, at) => (at > 0 ? -1 : null)) };
      const { target } = recordOfCompletion({ logprobs }, segments);
      // Offsets give a token of white space alone to either side.
      const marked = (mask) =>
        rows[row].vocabulary.flatMap((token, at) =>
          /^[▁ĠĊ]+$/.test(token) ? [] : `${token} ${mask[at] ?? 0}`,
        );
      expect(marked(target), `${spelling}: ${parts}`).toEqual(marked(rows[row].target));
    }
  }
});
