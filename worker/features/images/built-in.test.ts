import { expect, test } from 'vitest';
import { Cancelled, InputError } from '../../../protocol/errors.ts';
import { Job } from '../../compute/job.ts';
import { rowOf, type Matrix } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { compute, work } from '../../curation.fixture.ts';
import type { Picture } from '../embedding.ts';
import { embedPictures } from './built-in.ts';
import { paint, scene, sharpOf } from './pictures.fixture.ts';

function embed(pictures: (Picture | Error)[], given = work()) {
  const load = async (row: number): Promise<Picture> => {
    if (pictures[row] instanceof Error) throw pictures[row];
    return pictures[row];
  };
  return embedPictures(given, { count: pictures.length, load }, positions(pictures.length));
}

function distance(matrix: Matrix, a: number, b: number): number {
  return Math.hypot(...rowOf(matrix, a).map((value, at) => value - rowOf(matrix, b)[at]));
}

test('puts a picture beside itself at another size, aspect and quality', async () => {
  const pictures: Picture[] = [];
  for (let seed = 0; seed < 5; seed++) {
    const original = scene(seed, 320, 240);
    pictures.push(
      original,
      await sharpOf(original).jpeg({ quality: 20 }).toBuffer(),
      await sharpOf(original).resize(1600).jpeg().toBuffer(),
      await sharpOf(original).resize(48, 100, { fit: 'fill' }).png().toBuffer(),
    );
  }
  const { matrix } = await embed(pictures);
  for (let row = 0; row < pictures.length; row += 4) {
    const distances = pictures.map((_, other) => distance(matrix, row, other));
    const own = distances.splice(row, 4);
    expect(Math.max(...own)).toBeLessThan(Math.min(...distances) / 2);
  }
});

test('gives the same vector however the same pixels arrive', async () => {
  const grey = paint(28, 28, (x, y) => [255 * x * y]);
  const png = await sharpOf(grey).png().toBuffer();
  const tiff = await sharpOf(grey).tiff({ compression: 'lzw' }).toBuffer();
  const { matrix } = await embed([grey, png, scene(1, 9, 9), tiff]);
  expect(distance(matrix, 0, 1)).toBe(0);
  expect(distance(matrix, 0, 3)).toBeLessThan(0.01);
});

test('counts colour and texture for more than a small shift', async () => {
  const stripes = (colour: number[], across: number, down: number, shift = 0): Picture =>
    paint(128, 128, (x, y) =>
      colour.map((level) => level + 40 * Math.sin(across * x + down * y + shift)),
    );
  const [red, green] = [
    [200, 70, 70],
    [60, 140, 70],
  ];
  const { matrix } = await embed([
    stripes(red, 90, 0),
    stripes(red, 90, 0, 1),
    stripes(green, 90, 0),
    stripes(red, 0, 90),
    stripes(red, 20, 0),
  ]);
  for (const other of [2, 3, 4]) {
    expect(distance(matrix, 0, other)).toBeGreaterThan(2 * distance(matrix, 0, 1));
  }
});

test('marks a broken picture, and changes no other row', async () => {
  const good = await sharpOf(scene(1, 300, 200))
    .jpeg()
    .toBuffer();
  const truncated = good.subarray(0, good.length >> 1);
  const { matrix, faults } = await embed([truncated, good, new InputError('the file is missing')]);
  expect([...faults]).toEqual([
    [0, 'the JPEG data ends early'],
    [2, 'the file is missing'],
  ]);
  expect([...rowOf(matrix, 0), ...rowOf(matrix, 2)].every(Number.isNaN)).toBe(true);
  expect(rowOf(matrix, 1)).toEqual((await embed([good])).matrix.data);
});

test('gives finite values for flat, tiny and thin pictures', async () => {
  const { matrix, faults } = await embed([
    paint(1, 1, () => [0]),
    paint(70, 70, () => [255, 255, 255]),
    paint(3, 2, () => [255, 0, 255]),
    scene(1, 3000, 1),
    scene(1, 2, 500),
  ]);
  expect(faults.size).toBe(0);
  expect(matrix.data.every(Number.isFinite)).toBe(true);
  expect((await embed([])).matrix.rows).toBe(0);
});

test('reports rising progress, and stops when cancelled', async () => {
  const pictures = Array<Picture>(40).fill(scene(1, 8, 8));
  const fractions: number[] = [];
  const job: Job = new Job((_stage, fraction) => {
    fractions.push(fraction);
    if (fraction > 0.5) job.cancel();
  });
  await expect(embed(pictures, { compute, job })).rejects.toThrow(Cancelled);
  expect(fractions.length).toBeGreaterThan(3);
  expect(fractions).toEqual([...fractions].sort());
  expect(fractions.at(-1)).toBeLessThan(0.6);
});
