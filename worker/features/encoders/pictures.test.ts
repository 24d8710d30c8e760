import sharp from 'sharp';
import { expect, test } from 'vitest';
import { InputError } from '../../../protocol/errors.ts';
import type { Picture, Pictures, Pixels } from '../embedding.ts';
import { expectDirections, open, work } from './expectations.fixture.ts';
import { pictureGraph, pixelWeights, SIDE, WIDTH } from './tiny-graphs.fixture.ts';
import { DEVIATIONS, MEANS, preprocessor, tinyClip, tinyDinov2 } from './tiny-models.fixture.ts';
import { onnxFiles } from './tiny-onnx.fixture.ts';

type Paint = (x: number, y: number, channel: number) => number;

const pattern: Paint = (x, y, channel) => (x * 37 + y * 91 + channel * 53) % 256;
const orange: Paint = (_x, _y, channel) => [250, 120, 10][channel];

function painted(width: number, height: number, paint: Paint): Pixels {
  const data = Uint8Array.from({ length: width * height * 3 }, (_, at) =>
    paint(Math.floor(at / 3) % width, Math.floor(at / 3 / width), at % 3),
  );
  return { data, width, height, channels: 3 };
}

function listOf(...pictures: (Picture | Error)[]): Pictures {
  const load = async (row: number): Promise<Picture> => {
    if (pictures[row] instanceof Error) throw pictures[row];
    return pictures[row];
  };
  return { count: pictures.length, load };
}

/** What the tiny models give when they see `paint`. */
function projected(paint: Paint): number[] {
  const vector = new Array<number>(WIDTH).fill(0);
  for (let at = 0; at < 3 * SIDE * SIDE; at++) {
    const channel = Math.floor(at / SIDE ** 2);
    const byte = paint(at % SIDE, Math.floor(at / SIDE) % SIDE, channel);
    const value = (byte / 255 - MEANS[channel]) / DEVIATIONS[channel];
    vector.forEach((_, column) => (vector[column] += value * pixelWeights[at * WIDTH + column]));
  }
  return vector;
}

const wide = painted(21, 12, pattern);
const middleOfWide = projected((x, y, channel) => pattern(x + 6, y + 2, channel));

test.each([
  ['DINOv2', tinyDinov2()],
  ['CLIP', tinyClip()],
  ['joint CLIP', tinyClip({ joint: true })],
  [
    'a model of a fixed batch',
    { ...preprocessor(), ...onnxFiles('model.onnx', pictureGraph(['image_embeds'], 3)) },
  ],
])('%s sees the normalised centre', async (_, files) => {
  const { embedPictures } = await open(files);
  const embedding = await embedPictures(work(), listOf(wide, painted(12, 15, pattern)));
  const middleOfTall = projected((x, y, channel) => pattern(x + 2, y + 3, channel));
  expectDirections(embedding, [middleOfWide, middleOfTall]);
});

test('the shorter side is resized, so the margins of a large picture are cut away', async () => {
  const { embedPictures } = await open(tinyDinov2());
  const framed = painted(360, 120, (x, y, channel) =>
    x < 110 || x >= 250 ? 0 : orange(x, y, channel),
  );
  const embedding = await embedPictures(work(), listOf(framed, painted(1, 900, orange)));
  expectDirections(embedding, [projected(orange), projected(orange)]);
});

test('a picture is turned upright before it is measured', async () => {
  const { data, ...raw } = wide;
  const turned = sharp(data, { raw }).rotate(270).withMetadata({ orientation: 6 });
  const { embedPictures } = await open(tinyDinov2());
  const embedding = await embedPictures(work(), listOf(await turned.png().toBuffer()));
  expectDirections(embedding, [middleOfWide]);
});

test('grey pixels fill all three channels', async () => {
  const { embedPictures } = await open(tinyDinov2());
  const grey: Pixels = { data: new Uint8Array(25).fill(200), width: 5, height: 5, channels: 1 };
  expectDirections(await embedPictures(work(), listOf(grey)), [projected(() => 200)]);
});

test.each([SIDE, { width: SIDE, height: SIDE }])('size %j alone squeezes it', async (size) => {
  const settings = preprocessor({ size, resample: 0, crop_size: undefined });
  const { embedPictures } = await open({ ...tinyDinov2(), ...settings });
  const stretched = painted(3 * SIDE, SIDE, (x, y, channel) => pattern(~~(x / 3), y, channel));
  expectDirections(await embedPictures(work(), listOf(stretched)), [projected(pattern)]);
});

test('a picture smaller than the crop gets a black border', async () => {
  const { embedPictures } = await open({ ...tinyDinov2(), ...preprocessor({ do_resize: false }) });
  const bordered = projected((x, y, channel) => (x >= 2 && x < 7 ? orange(x, y, channel) : 0));
  expectDirections(await embedPictures(work(), listOf(painted(5, 10, orange))), [bordered]);
});

test.each([
  ['dinov2', -1],
  ['vit', 1],
])('pooler_output is used unless it is untrained: %s', async (model_type, sign) => {
  const { embedPictures } = await open({
    ...preprocessor(),
    ...onnxFiles('model.onnx', pictureGraph(['last_hidden_state', 'pooler_output'])),
    'config.json': JSON.stringify({ model_type }),
  });
  const direction = middleOfWide.map((value) => sign * value);
  expectDirections(await embedPictures(work(), listOf(wide)), [direction]);
});

test('a broken picture is a fault of its own row', async () => {
  const { embedPictures } = await open(tinyDinov2());
  const missing = new Array<Error>(16).fill(new InputError('the file is missing'));
  const embedding = await embedPictures(
    work(),
    listOf(Buffer.from('text'), wide, ...missing, wide),
  );
  expectDirections(embedding, [null, middleOfWide, ...missing.map(() => null), middleOfWide]);
  expect([...embedding.faults]).toEqual([
    [0, 'the file is not a picture in a known format'],
    ...missing.map(({ message }, at) => [at + 2, message]),
  ]);
});
