import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Job } from '../../compute/job.ts';
import { folderOf } from '../../features/encoders/expectations.fixture.ts';
import { FLOAT, INT64, onnxFiles } from '../../features/encoders/tiny-onnx.fixture.ts';
import { chats, openRecords, scored } from './local.fixture.ts';
import { tinyLanguageModel, tinyTokenizer, tinyVocabulary } from './tiny-models.fixture.ts';

const [model, referenceModel] = [1, 2].map((seed) => folderOf(tinyLanguageModel(seed)));
const changed = (files, config) => folderOf({ ...tinyLanguageModel(1, config), ...files });

/** A row's text, with brackets around what is scored. */
function marked({ tokens, target }) {
  return tokens
    .map((each, at) => (target[at] ? `[${each}]` : each))
    .join('')
    .replaceAll('][', '');
}

const chat = (role, text) => `<|im_start|>${role}\n${text}<|im_end|>\n`;
const answer = (text) => `<|im_start|>assistant\n[${text}<|im_end|>]\n`;

test.each([
  [
    { system: 'Be brief.', instruction: 'Add these.', input: '2 and 2', output: 'It is 4.' },
    chat('system', 'Be brief.') + chat('user', 'Add these.\n\n2 and 2') + answer('It is 4.'),
  ],
  [
    {
      conversations: ['Hi', 'Hello', 'Why?', 'So.'].map((value, at) => ({
        from: at % 2 ? 'gpt' : 'human',
        value,
      })),
    },
    chat('user', 'Hi') + answer('Hello') + chat('user', 'Why?') + answer('So.'),
  ],
  [
    { prompt: 'Is the cafe\u0301 open or is it not', response: 'e\u0301 😕 is open' },
    chat('user', 'Is the café open or is it not') + answer('é 😕 is open'),
  ],
  [{ text: 'Plain text has no prompt at all.' }, 'P[lain text has no prompt at all.]'],
])('%j is written in the chat template', async (record, expected) => {
  const roles = ['instruction', 'prompt', 'text'].flatMap((column) =>
    column in record ? { column, role: 'text' } : [],
  );
  const { lines } = await scored(await openRecords([record, record], { roles }), { model });
  expect(marked(lines[0])).toBe(expected);
});

test.each([
  [null, []],
  [
    "{{ raise_exception('Roles must alternate.') }}",
    [/24 rows, such as row 0 \(Roles must alternate\)/],
  ],
  ['{% for %}', [/cannot write 24 rows/]],
  ['{{ messages[0].content }}', [/it leaves the response out/]],
])("with the template %j, Winnow's own is used", async (template, expected) => {
  const { lines, warnings } = await scored(await openRecords(chats), {
    model: changed(tinyTokenizer(template)),
  });
  expect(marked(lines[0])).toBe(`${chats[0].instruction}\n\n[${chats[0].output}]`);
  expect(warnings).toEqual(expected.map((each) => expect.stringMatching(each)));
});

test("a row's scores do not depend on its batch, and the reference's are its own", async () => {
  const { lines } = await scored(await openRecords(chats), { model, referenceModel });
  const fewer = await scored(await openRecords(chats.slice(15)), { model: referenceModel });
  const expected = fewer.lines[0].logprob.map((each) => each && expect.closeTo(each, 4));
  expect(lines[15].ref_logprob).toEqual(expected);
  expect(lines[15].logprob).not.toEqual(expected);
});

test('a row that is longer than the context is scored whole, in windows', async () => {
  const short = changed({}, { max_position_embeddings: 80 });
  const { lines, warnings } = await scored(await openRecords(chats), { model: short });
  const whole = (await scored(await openRecords(chats), { model })).lines;
  const long = whole.filter(({ target }) => target.lastIndexOf(1) >= 80).length;
  expect(warnings).toEqual([expect.stringContaining(`${long} longer rows in overlapping windows`)]);
  expect(lines[4].logprob.map((each) => each === null)).toEqual(whole[4].target.map((is) => !is));
  expect(lines[4].logprob[79]).toBeCloseTo(whole[4].logprob[79], 4);
});

test('a cancelled run is resumed, and rows are known again in another file', async () => {
  vi.stubEnv('WINNOW_CACHE_DIR', folderOf());
  const job = new Job((stage, done) => stage.startsWith('Scoring') && done > 0.3 && job.cancel());
  await expect(scored(await openRecords(chats, { cache: true }), { model }, job)).rejects.toThrow(
    /cancel/i,
  );
  const second = await scored(await openRecords(chats, { cache: true }), { model });
  expect(second.resumed).toBeGreaterThan(4);
  expect(second.resumed).toBeLessThan(24);
  expect(second.lines).toEqual((await scored(await openRecords(chats), { model })).lines);

  const grown = [
    { instruction: 'What is a new thing?', output: 'This is.' },
    ...chats.toReversed(),
  ];
  expect(await scored(await openRecords(grown, { cache: true }), { model })).toMatchObject({
    scored: 25,
    resumed: 24,
  });
});

test('an ONNX export is run with an empty past', async () => {
  const { length } = tinyVocabulary;
  // After any token, the next id has the logit 5, and all others 0.
  const table = Float32Array.from({ length: length ** 2 }, (_, at) =>
    at % (length + 1) === 1 ? 5 : 0,
  );
  const graph = {
    inputs: {
      input_ids: [INT64, ['rows', 'length']],
      'past_key_values.0.key': [FLOAT, ['rows', 2, 'past', 16]],
      use_cache_branch: [9, [1]],
    },
    constants: { table: [table, [length, length]] },
    nodes: [['logits', 'Gather', ['table', 'input_ids']]],
    outputs: ['logits'],
  };
  const exported = folderOf({
    ...tinyTokenizer(null),
    ...onnxFiles('onnx/decoder_model_merged.onnx', graph),
  });
  const rows = [{ text: 'abd' }, { text: 'xyzz' }];
  const curation = await openRecords(rows, { roles: [{ column: 'text', role: 'text' }] });
  const [first] = (await scored(curation, { model: exported })).lines;
  const sum = Math.exp(5) + length - 1;
  const near = (...values) => [null, ...values.map((each) => expect.closeTo(each, 5))];
  expect(first.logprob).toEqual(near(5 - Math.log(sum), -Math.log(sum)));
  expect(first.lse).toEqual(near(Math.log(sum), Math.log(sum)));
  expect(first.sum_p2[1]).toBeCloseTo((Math.exp(10) + length - 1) / sum ** 2, 5);
});

const { 'model.safetensors': weights, ...settings } = tinyLanguageModel();

test.each([
  [{ model: 'no such model' }, /There is no language model "no such model".*smollm2/],
  [{ model: folderOf(settings) }, /has no model.safetensors and no model.onnx/],
  [{ model: folderOf({ ...settings, 'adapter_config.json': '{}' }) }, /merge_and_unload/],
  [
    { model: folderOf({ 'config.json': settings['config.json'], 'model.safetensors': weights }) },
    /has no tokenizer.json/,
  ],
  [
    { model: changed({ 'model.safetensors': weights.subarray(0, 9000) }) },
    /model.safetensors.*cut short/,
  ],
  [{ model: changed({}, { model_type: 'bert' }) }, /its type is "bert".*llama, qwen2/],
  [{ model: changed({}, { quantization_config: {} }) }, /they are quantised/],
  [{ model: changed({}, { rope_scaling: { type: 'yarn' } }) }, /"yarn" rotary positions/],
  [{ model: changed({}, { num_hidden_layers: 2 }) }, /no tensor "layers.1.input_layernorm.weight"/],
  [
    {
      model: folderOf({ ...settings, 'model.safetensors.index.json': '{"weight_map":{"a":"b"}}' }),
    },
    /lacks b, which/,
  ],
  [{ model, referenceModel: model }, /cannot be its own reference/],
  [
    { model, referenceModel: changed(tinyTokenizer(null, tinyVocabulary.toReversed())) },
    /different tokenizers/,
  ],
])('a model that cannot serve is refused with the cause: %#', async (models, message) => {
  await expect(scored(await openRecords(chats), models)).rejects.toThrow(message);
});

test.each(['lark', 'tokentune', 'sst', 'perplexity', 'rho-loss'])(
  '%s keeps the same rows by the model as by its file of signals',
  async (method) => {
    const curation = await openRecords(chats);
    const isPaired = ['tokentune', 'rho-loss'].includes(method);
    const parameters = { model, ...(isPaired && { referenceModel }) };
    const run = { method, budget: { count: 8 } };
    const direct = await curation.select({ ...run, parameters });
    const signals = (await scored(curation, parameters)).output;
    expect(direct.kept).toEqual((await curation.select({ ...run, parameters: { signals } })).kept);
    expect(direct.signalSource).toMatch(
      isPaired ? /^the language model .* as its reference$/ : /^the language model [^,]*$/,
    );
  },
);

test('a model that was saved again is scored again', async () => {
  const [curation, own] = [await openRecords(chats), changed({})];
  const keptBy = async (name) =>
    (
      await curation.select({
        method: 'perplexity',
        budget: { count: 8 },
        parameters: { model: name },
      })
    ).kept;
  const before = await keptBy(own);
  writeFileSync(join(own, 'model.safetensors'), tinyLanguageModel(2)['model.safetensors']);
  expect(await keptBy(own)).toEqual(await keptBy(referenceModel));
  expect(await keptBy(own)).not.toEqual(before);
});

test('a SentencePiece vocabulary gets its opening token, and spells its bytes', async () => {
  const bytes = ['C3', 'A9', '0A'].map((hex) => `<0x${hex}>`);
  const pieces = ['<s>', ...bytes, '▁', 'a', 'b', '▁a', '▁b'];
  const opening = [
    { SpecialToken: { id: '<s>', type_id: 0 } },
    { Sequence: { id: 'A', type_id: 0 } },
  ];
  const tokenizer = {
    added_tokens: [{ id: 0, content: '<s>', special: true }],
    normalizer: null,
    pre_tokenizer: { type: 'Metaspace', replacement: '▁', prepend_scheme: 'first', split: false },
    post_processor: { type: 'TemplateProcessing', single: opening },
    decoder: { type: 'ByteFallback' },
    model: {
      type: 'BPE',
      byte_fallback: true,
      vocab: Object.fromEntries(pieces.map((piece, id) => [piece, id])),
      merges: ['▁ a', '▁ b'],
    },
  };
  const own = changed({ ...tinyTokenizer(null), 'tokenizer.json': JSON.stringify(tokenizer) });
  const record = { prompt: 'a bé', response: 'éb a' };
  const curation = await openRecords([record, record], {
    roles: [{ column: 'prompt', role: 'text' }],
  });
  expect(marked((await scored(curation, { model: own })).lines[0])).toBe('<s> a bé\n\n[éb a]');
});
