import { expect, test } from 'vitest';
import { recordOfCompletion } from './import-completion.ts';

/** Every second text is a target. */
function maskOf(tokens, texts) {
  const logprobs = {
    tokens: tokens.split('|'),
    token_logprobs: tokens.split('|').map((_, at) => (at > 0 ? -1 : null)),
  };
  const segments = texts.map((text, at) => ({ text, target: at % 2 === 1 }));
  return recordOfCompletion({ logprobs }, segments).target.join('');
}

test.each([
  ['a start mark and a generated token', '<s>|s|um|\n\n|s|o| so', ['sum\n\n', 'so'], '000011'],
  ['a token across the boundary', 'Q|:| A|!', ['Q: ', 'A'], '001'],
  ['white space inside a response', 'Q|\n\n|a|\n|b', ['Q\n\n', 'a\nb'], '00111'],
  ['SentencePiece', '▁Q|<0x0A>|<0x0A>|▁|<0xC3>|<0xA9>|t', ['Q\n\n', 'ét'], '0000111'],
  ['byte-level spellings', 'Q|ĊĊ|It|âĢĻ|s|Ġso', ['Q\n\n', 'It’s so'], '001111'],
  ['OpenAI bytes', 'Q|\n\n|a|bytes: \\xe2\\x80|bytes:\\x99|.', ['Q\n\n', 'a ’'], '00111'],
  [
    'fragments on both sides',
    '\ufffd|\ufffd|\n\n|\ufffd|\ufffd|好|x',
    ['😀😀\n\n', '你好'],
    '000111',
  ],
  ['empty fragments', 'Q|\n\n||你|x', ['Q\n\n', '你'], '0011'],
  ['NFC', 'c|af|é|\n|\n|ré|sum|é| so', ['cafe\u0301\n\n', 're\u0301sume\u0301'], '00000111'],
  ['marks that NFC reorders', 'ậ|\n\n|ậ', ['a\u0302\u0323\n\n', 'a\u0302\u0323'], '001'],
  ['a plain letter inside fragments', 'Q|\n\n|\ufffd|\ufffd| a', ['Q\n\n', 'a\u0323 a'], '00111'],
  [
    'Hangul',
    '한|\ufffd|\ufffd|\n|\n|한',
    ['한글\n\n'.normalize('NFD'), '\u1112\u1161\u11ab'],
    '000001',
  ],
  ['NFKC', '▁fin|▁1|⁄|2|▁|x|2|...|</s>', ['ﬁn\n\n', '½ x²…'], '01111111'],
  ['a response that begins with a mark', 'e|\n\n|\ufffd|\ufffd|x', ['e\n\n', '\u0301x'], '00111'],
  [
    "a prompt's last byte in one token with the blank line",
    '\ufffd|\ufffd\n\n|\ufffd|\ufffd| \ufffd',
    ['你😀\n\n', '😀'],
    '0011',
  ],
  ['a space in fragments', 'Q|\n\n|a|\ufffd|\ufffd|b', ['Q\n\n', 'a\u3000b'], '001111'],
  ['a letter that NFC makes a byte-level mark', 'Ġ|\n\n|é', ['G\u0307\n\n', 'é'], '001'],
  [
    "the model's own chat template",
    '<u>|Say| a|<e>|assistant|\n|a|<e>|<u>|More|<e>|assistant|\n|b|<e>',
    ['user:\nSay a\n\nassistant:\n', 'a', '\n\nuser:\nMore\n\nassistant:\n', 'b'],
    '00000010000001',
  ],
])('the mask survives %s', (_, tokens, texts, mask) => {
  expect(maskOf(tokens, texts)).toBe(mask);
});

test('a text that was cut short, or not echoed, is refused', () => {
  for (const tokens of ['Q|\n\n|one', ' and| more'])
    expect(() => maskOf(tokens, ['Q\n\n', 'one two'])).toThrow("do not spell the row's text");
});

test('a long text in fragments that differs only at its end is refused', () => {
  const tokens = `Q|\n\n|${'\ufffd|\ufffd|好|'.repeat(40)}.`;
  expect(() => maskOf(tokens, ['Q\n\n', `${'龘好'.repeat(40)}!`])).toThrow('do not spell');
});

test.each([
  [['Ġcaf', 'Ã', '©', 'ĠâĢ', 'Ļ']],
  [['▁caf', '<0xC3>', '<0xA9>', 'bytes: \\xe2\\x80', 'bytes:\\x99']],
])('the bytes of %j are shown as their characters', (tokens) => {
  const logprobs = { tokens, token_logprobs: [null, -1, -1, -1, -1] };
  const record = recordOfCompletion({ logprobs }, [{ text: 'café ’', target: true }]);
  expect(record.tokens).toEqual([' caf', '', 'é', ' ', '’']);
});

test('the first token, which prompt_logprobs leaves out, is found in a normalised text', () => {
  const places = [' \ufffd', '\ufffd', '\n\n', 'é'].map((token) => ({
    7: { logprob: -1, decoded_token: token },
  }));
  const segments = [
    { text: 'Ole\u0301 😀\n\n', target: false },
    { text: 'e\u0301', target: true },
  ];
  const { tokens, target } = recordOfCompletion({ prompt_logprobs: [null, ...places] }, segments);
  expect([tokens[0], target]).toEqual(['Ole\u0301', [0, 0, 0, 0, 1]]);
});

test('prompt_token_ids pick the token where the order of keys is lost', () => {
  const entry = (token, logprob) => ({ logprob, decoded_token: token });
  const choice = {
    prompt_token_ids: [1, 9],
    prompt_logprobs: [null, { 9: entry('Hi', -3), 2: entry('The', -1) }],
  };
  expect(recordOfCompletion(choice, [{ text: 'Hi', target: true }])).toMatchObject({
    tokens: ['', 'Hi'],
    logprob: [null, -3],
    top_logprobs: [null, [-1, -3]],
  });
});
