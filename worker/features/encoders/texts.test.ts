import { InferenceSession } from 'onnxruntime-node';
import { expect, test, vi } from 'vitest';
import { Cancelled } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { expectDirections, open, work } from './expectations.fixture.ts';
import { textGraph, tokenWeights, vocabulary, WIDTH } from './tiny-graphs.fixture.ts';
import { tinyClip, tinyMiniLm } from './tiny-models.fixture.ts';
import { INT32, onnxFiles } from './tiny-onnx.fixture.ts';

function vectorOf(token: string): number[] {
  const start = vocabulary.indexOf(token) * WIDTH;
  return [...tokenWeights.subarray(start, start + WIDTH)];
}

function sumOf(tokens: string): number[] {
  const vectors = tokens.split(' ').map(vectorOf);
  return vectors.reduce((sum, vector) => sum.map((value, at) => value + vector[at]));
}

const texts = ['Cat', 'the red dogs', 'blue fish'];
const sums = ['[CLS] cat [SEP]', '[CLS] the red dog ##s [SEP]', '[CLS] blue fish [SEP]'].map(sumOf);

test('a vector is the normalised mean of its own tokens, without the padding', async () => {
  const { embedTexts } = await open(tinyMiniLm());
  expectDirections(await embedTexts(work(), texts), sums);
});

test('an empty text is a fault of its row, and the width is known without any text', async () => {
  const { embedTexts } = await open(tinyMiniLm());
  expect((await embedTexts(work(), [null])).matrix.columns).toBe(WIDTH);
  const embedding = await embedTexts(work(), [null, 'Cat', ' \n']);
  expectDirections(embedding, [null, sums[0], null]);
  expect([...embedding.faults]).toEqual([0, 2].map((row) => [row, 'the text is empty']));
});

test('a long text loses its end and keeps its closing token', async () => {
  const config = { 'sentence_bert_config.json': '{"max_seq_length": 4}' };
  const { embedTexts } = await open({ ...tinyMiniLm(), ...config });
  const embedding = await embedTexts(work(), [`red cat ${'dog '.repeat(100_000)}`]);
  expectDirections(embedding, [sumOf('[CLS] red cat [SEP]')]);
});

const tokens = ['[CLS]', 'cat', '[SEP]'].map(vectorOf);
const maximum = tokens[0].map((_, at) => Math.max(...tokens.map((vector) => vector[at])));

test.each([
  [{ pooling_mode_cls_token: true, pooling_mode_mean_tokens: false }, tokens[0]],
  [{ pooling_mode_max_tokens: true }, maximum],
  [{ pooling_mode: 'lasttoken' }, tokens[2]],
  [{ pooling_mode_weightedmean_tokens: true }, sumOf('[CLS] cat cat [SEP] [SEP] [SEP]')],
  [
    { pooling_mode_mean_tokens: true, pooling_mode_cls_token: true },
    [...tokens[0], ...sums[0].map((value) => value / 3)],
  ],
])('pooling follows %j', async (config, direction) => {
  const files = { ...tinyMiniLm(), '1_Pooling/config.json': JSON.stringify(config) };
  const { matrix, faults } = await (await open(files)).embedTexts(work(), texts);
  expectDirections({ matrix: { ...matrix, rows: 1 }, faults }, [direction]);
});

test("the model's own sentence_embedding wins over the pooling settings", async () => {
  const { embedTexts } = await open({
    ...tinyMiniLm(),
    ...onnxFiles('onnx/model.onnx', textGraph({ summed: 'sentence_embedding' })),
    '1_Pooling/config.json': '{"pooling_mode_cls_token": true}',
  });
  expectDirections(await embedTexts(work(), texts), sums);
});

test.each([
  ['at the top', onnxFiles('model.onnx', textGraph())],
  ['that is only there quantised', onnxFiles('onnx/model_quantized.onnx', textGraph())],
  ['with external data', onnxFiles('onnx/model.onnx', textGraph(), true)],
  ['of a fixed shape', onnxFiles('model.onnx', textGraph({ shape: [2, 9] }))],
  ['of 32-bit ids', onnxFiles('model.onnx', textGraph({ type: INT32, inputs: ['input_ids'] }))],
  ['beside a quantised one', { ...tinyMiniLm(), 'model_int8.onnx': 'not to be read' }],
])('a model %s is used', async (_, model) => {
  const bare = { 'tokenizer.json': tinyMiniLm()['tokenizer.json'] };
  const { embedTexts } = await open({ ...bare, ...model });
  expectDirections(await embedTexts(work(), texts), sums);
});

test.each([false, true])('CLIP gives text_embeds (one joint model: %s)', async (joint) => {
  const { embedTexts } = await open(tinyClip({ joint }));
  const embedding = await embedTexts(work(), [...texts, 'dog '.repeat(99)]);
  expectDirections(embedding, [...sums, sumOf(`[CLS] ${'dog '.repeat(75)}[SEP]`)]);
});

test('the model is loaded on first use, and once', async () => {
  const create = vi.spyOn(InferenceSession, 'create');
  const { embedTexts } = await open(tinyMiniLm());
  expect(create).toHaveBeenCalledTimes(0);
  for (const text of texts) await embedTexts(work(), [text]);
  expect(create).toHaveBeenCalledTimes(1);
  create.mockRestore();
});

test('progress rises batch by batch, and a cancel stops it', async () => {
  const { name, embedTexts } = await open(tinyMiniLm());
  const many = new Array<string>(200).fill('cat '.repeat(100));
  const fractions: number[] = [];
  const job = new Job((stage, fraction) => {
    expect(stage).toBe(`Embedding with ${name}`);
    fractions.push(fraction);
    if (fraction >= 0.3) job.cancel();
  });
  await expect(embedTexts(work(job), many)).rejects.toThrow(Cancelled);
  expect(fractions).toEqual([0, 0.1, 0.2, 0.3]);
});
