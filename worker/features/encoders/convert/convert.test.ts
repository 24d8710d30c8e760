import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { Job } from '../../../compute/job.ts';
import { rowOf } from '../../../compute/matrix.ts';
import type { Embedding, Pictures } from '../../embedding.ts';
import { openEncoder } from '../encoder.ts';
import { folderOf, open, work } from '../expectations.fixture.ts';
import { ModelFolder } from '../folder.ts';
import { eachWithHub } from '../hub/hub.fixture.ts';
import { downloadEncoder } from '../install.ts';
import { readSides } from '../sides.ts';
import { bertCheckpoint, dinov2Checkpoint } from './checkpoints.fixture.ts';
import { loadConverted } from './converted-file.ts';

/** The first cells of the unit vectors that Transformers 5 gives with these checkpoints. */
const THE_RED_CAT = [0.1873, 0.0384, 0.0514, 0.465, 0.4671];
const STRIPES = [0.0571, 0.524, 0.0839, 0.1566, 0.0004];

const data = Uint8Array.from({ length: 224 * 224 * 3 }, (_, at) => {
  const pixel = Math.floor(at / 3);
  return ((pixel % 224) * 3 + Math.floor(pixel / 224) * 5 + (at % 3) * 53) % 256;
});
const stripes: Pictures = {
  count: 2,
  load: async () => ({ data, width: 224, height: 224, channels: 3 }),
};

let cache: string;
eachWithHub(() => (cache = process.env.WINNOW_CACHE_DIR));

function expectStart({ matrix }: Embedding, row: number, cells: number[], digits = 3): void {
  const expected = cells.map((cell) => expect.closeTo(cell, digits));
  expect([...rowOf(matrix, row).subarray(0, cells.length)]).toEqual(expected);
}

test('BERT gives what Transformers gives, padded or not', async () => {
  const { embedTexts } = await open(bertCheckpoint());
  expectStart(await embedTexts(work(), ['the red cat']), 0, THE_RED_CAT);
  expectStart(await embedTexts(work(), ['a much longer text', 'the red cat']), 1, THE_RED_CAT);
});

test('so does one that was saved with a head, under the names of TensorFlow', async () => {
  const rename = (name: string) =>
    `bert.${name.replace('Norm.weight', 'Norm.gamma').replace('Norm.bias', 'Norm.beta')}`;
  const { embedTexts } = await open(bertCheckpoint({}, rename));
  expectStart(await embedTexts(work(), ['the red cat']), 0, THE_RED_CAT);
});

test('DINOv2 gives what Transformers gives', async () => {
  const { embedPictures } = await open(dinov2Checkpoint());
  expectStart(await embedPictures(work(), stripes), 1, STRIPES);
});

test('in int8 a text is close to that, and the same whatever is embedded with it', async () => {
  const { embedTexts } = await openEncoder(await downloadEncoder('minilm:fast', new Job()));
  const alone = await embedTexts(work(), ['the red cat']);
  expectStart(alone, 0, THE_RED_CAT, 1);
  const among = await embedTexts(work(), ['blue fish bird', 'the red cat', 'a much longer text']);
  expect(rowOf(among.matrix, 1)).toEqual(rowOf(alone.matrix, 0));
});

test('only the fast form looks at small pictures otherwise, under another stamp', async () => {
  await downloadEncoder('dinov2', new Job());
  const opened = (name: string, small: boolean) => openEncoder(name, async () => small);
  const [usual, small] = [await opened('dinov2:fast', false), await opened('dinov2:fast', true)];
  expectStart(await usual.embedPictures(work(), stripes), 0, STRIPES, 1);
  expect((await small.embedPictures(work(), stripes)).faults.size).toBe(0);
  const exact = await Promise.all([false, true].map((each) => opened('dinov2', each)));
  expect(new Set([usual, small, ...exact].map(({ stamp }) => stamp)).size).toBe(3);
});

test('a wider DINOv2 keeps its usual size on small pictures', async () => {
  const name = await downloadEncoder('dinov2-base:fast', new Job());
  expect((await openEncoder(name, async () => true)).stamp).toBe(
    (await openEncoder(`${name}:224px`)).stamp,
  );
});

test("a DINOv2's input size can be chosen, and is kept in its name", async () => {
  expect(await downloadEncoder('dinov2:224px', new Job())).toBe('dinov2:224px');
  expectStart(await (await openEncoder('dinov2:224px')).embedPictures(work(), stripes), 0, STRIPES);
  const small = await openEncoder('dinov2:fast:126px');
  expect(small.name).toBe('DINOv2 small in int8 at 126 px');
  expect(small.stamp).not.toBe((await openEncoder('dinov2:fast')).stamp);
  await expect(openEncoder('dinov2:100px')).rejects.toThrow(/must be a multiple of 14/);
  await downloadEncoder('minilm', new Job());
  await expect(openEncoder('minilm:126px')).rejects.toThrow(/only a DINOv2's input size/);
});

test('a converted graph that was damaged, or cannot be stored, is made again', async () => {
  const [folder, other] = [folderOf(bertCheckpoint()), folderOf(bertCheckpoint())];
  const embedWith = async (path: string) =>
    expectStart(
      await (await openEncoder(path)).embedTexts(work(), ['the red cat']),
      0,
      THE_RED_CAT,
    );
  await embedWith(folder);
  const [graph] = readdirSync(cache);
  writeFileSync(join(cache, graph), 'cut short');
  const { conversion, ...model } = (
    await readSides(await ModelFolder.open(folder), { fast: false })
  ).texts.model;
  const stored = await loadConverted(model, conversion, async (path) => {
    if (readFileSync(path as string).length < 100) throw new Error('damaged');
    return path;
  });
  expect(stored).toBe(join(cache, graph));

  vi.stubEnv('WINNOW_CACHE_DIR', join(cache, graph, 'below a file'));
  await embedWith(other);
});

const dense = JSON.stringify([{ type: 'sentence_transformers.models.Dense' }]);

test.each([
  [/its type is "gpt2", and those known are bert/, bertCheckpoint({ model_type: 'gpt2' })],
  [/it has the activation "silu"/, bertCheckpoint({ hidden_act: 'silu' })],
  [/it has relative positions/, bertCheckpoint({ position_embedding_type: 'relative_key' })],
  [/it has a Dense module/, { ...bertCheckpoint(), 'modules.json': dense }],
  [/it has no tokenizer\.json/, { ...bertCheckpoint(), 'tokenizer.json': undefined }],
])('what would give other vectors is refused: %s', async (message, files) => {
  await expect(open(files)).rejects.toThrow(message);
});

test.each([
  [/has no tensor "encoder\.layer\.2\./, bertCheckpoint({ num_hidden_layers: 3 })],
  [
    /model\.safetensors: .*cut short/,
    {
      ...bertCheckpoint(),
      'model.safetensors': bertCheckpoint()['model.safetensors'].slice(0, 9000),
    },
  ],
])('weights that do not fit are named: %s', async (message, files) => {
  await expect((await open(files)).embedTexts(work(), ['cat'])).rejects.toThrow(message);
});
