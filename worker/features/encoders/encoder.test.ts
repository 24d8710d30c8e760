import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { openEncoder } from './encoder.ts';
import { folderOf, open, work } from './expectations.fixture.ts';
import { textGraph } from './tiny-graphs.fixture.ts';
import {
  preprocessor,
  tinyClip,
  tinyDinov2,
  tinyMiniLm,
  writeModel,
} from './tiny-models.fixture.ts';
import { onnxFiles } from './tiny-onnx.fixture.ts';

afterEach(() => vi.unstubAllEnvs());

function inputError(message: RegExp): object {
  return { kind: 'input', message: expect.stringMatching(message) };
}

test('an encoder offers what its folder can embed', async () => {
  const encoders = await Promise.all([tinyMiniLm(), tinyDinov2(), tinyClip()].map(open));
  expect(encoders.map((encoder) => Object.keys(encoder).slice(2))).toEqual([
    ['embedTexts'],
    ['embedPictures'],
    ['embedTexts', 'embedPictures'],
  ]);
});

test('the stamp changes with the files, external data included', async () => {
  const folder = folderOf({ ...tinyMiniLm(), ...onnxFiles('onnx/model.onnx', textGraph(), true) });
  const { stamp } = await openEncoder(folder);
  expect((await openEncoder(folder)).stamp).toBe(stamp);
  writeModel(folder, { 'onnx/model.onnx_data': 'other weights' });
  expect((await openEncoder(folder)).stamp).not.toBe(stamp);
});

test('an encoder of the catalogue says how to download it', async () => {
  vi.stubEnv('WINNOW_MODEL_DIR', folderOf());
  await expect(openEncoder('minilm')).rejects.toMatchObject(
    inputError(/winnow encoders --download minilm$/),
  );
});

test.each([
  ['absent', /absent cannot be read as a model: there is no such folder/],
  ['onnx/model.onnx', /it is a file; give the folder/],
])('the path %s is refused', async (name, message) => {
  const path = join(folderOf(tinyMiniLm()), name);
  await expect(openEncoder(path)).rejects.toMatchObject(inputError(message));
});

test.each([
  [/has no model\.onnx/, { 'onnx/model.onnx': undefined }],
  [/has no tokenizer\.json for text and no preprocessor_config/, { 'tokenizer.json': undefined }],
  [/model\.onnx is a Git LFS pointer/, { 'onnx/model.onnx': 'version https://git-lfs.example' }],
  [/config\.json is not valid JSON, at line 1: it ends too soon/, { 'config.json': '{' }],
  [/JSON, at line 2: expected a colon/, { 'config.json': '{\n"a" 1}' }],
  [/config\.json, pooling_mode: /, { '1_Pooling/config.json': '{"pooling_mode": "median"}' }],
  [/preprocessor_config\.json, image_std: /, preprocessor({ image_std: [1, 0, 1] })],
  [/preprocessor_config\.json gives no size/, { 'preprocessor_config.json': '{}' }],
])('opening fails with %s', async (message, changes) => {
  await expect(open({ ...tinyMiniLm(), ...changes })).rejects.toMatchObject(inputError(message));
});

test('settings are read as Python writes them and people edit them', async () => {
  const config = '\uFEFF{"limit": [NaN, Infinity], // mine\n "pooling_mode": "cls",}';
  const vectorOf = async (settings) => {
    const encoder = await open({ ...tinyMiniLm(), '1_Pooling/config.json': settings });
    return (await encoder.embedTexts(work(), ['the red cat'])).matrix.data;
  };
  expect(await vectorOf(config)).toEqual(await vectorOf('{"pooling_mode": "cls"}'));
  expect(await vectorOf(config)).not.toEqual(await vectorOf('{}'));
});

const classifier = textGraph({ summed: 'logits' });

test.each([
  [/model\.onnx cannot be loaded: it is damaged/, { 'onnx/model.onnx': 'no model' }],
  [/tokenizer\.json is not a usable tokenizer/, { 'tokenizer.json': '{}' }],
  [/has no input input_ids/, { 'onnx/model.onnx': tinyDinov2()['onnx/model.onnx'] }],
  [
    /gives logits, but no embedding/,
    onnxFiles('model.onnx', { ...classifier, outputs: ['logits'] }),
  ],
  [
    /cannot give: task_id/,
    onnxFiles('model.onnx', textGraph({ inputs: ['input_ids', 'task_id'] })),
  ],
  [
    /cannot be loaded: .*model\.onnx_data/,
    { ...onnxFiles('model.onnx', textGraph(), true), 'model.onnx_data': undefined },
  ],
])('embedding fails with %s', async (message, changes) => {
  const { embedTexts } = await open({ ...tinyMiniLm(), ...changes });
  await expect(embedTexts(work(), ['cat'])).rejects.toMatchObject(inputError(message));
});
