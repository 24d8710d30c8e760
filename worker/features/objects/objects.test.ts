import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { findCopies } from '../../audit/copies.ts';
import { DiskCache } from '../../compute/disk-cache.ts';
import { createMatrix, rowOf } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { work, writeFiles } from '../../curation.fixture.ts';
import { cellText } from '../../dataset/cells.ts';
import { openShapes, shapes } from '../../dataset/layouts/shapes.fixture.ts';
import { paint, sharpOf } from '../images/pictures.fixture.ts';
import { boxFeatures } from './box-features.ts';
import { cropFile, cropsOf } from './crops.ts';
import { boxedPictures, objectDataset } from './dataset.ts';
import { fillLooks } from './looks.ts';

const pictures = await shapes({ count: 20, test: 3 });
const boxes = pictures.flatMap((picture) => picture.boxes.map((box) => ({ ...box, picture })));
const voc = await openShapes('voc', pictures);
const originalOf = (curation) => curation.workspace.edited.original;
const { dataset, features } = originalOf(voc);
const distance = (a, b) => Math.hypot(...a.map((value, at) => value - b[at]));
const edited = (change) => {
  const copy = pictures.map((picture) => ({ ...picture, boxes: structuredClone(picture.boxes) }));
  change(copy);
  return copy;
};

/** One picture with these boxes, each as left, top, right and bottom. */
function boxed(file, size, ...edges) {
  const starts = Int32Array.of(0, edges.length);
  return {
    pictures: { read: vi.fn(async () => file) },
    boxes: { starts, edges: Float64Array.from(edges.flat()), sizes: Int32Array.from(size) },
    pictureOf: new Int32Array(edges.length),
  };
}

test("row b is box b, with its picture's name and split", () => {
  const { sources, labels, splitOfRow } = features.objects.dataset;
  const cells = (name) => {
    const column = sources.columns.find((each) => each.name === name);
    return boxes.map((_, row) => cellText(column, row));
  };
  expect(Array.from(labels.ofRow, (at) => labels.classNames[at])).toEqual(
    boxes.map(({ name }) => name),
  );
  expect(cells('file')).toEqual(boxes.map(({ picture }) => `JPEGImages/${picture.stem}.png`));
  expect(cells('width')).toEqual(boxes.map(({ w }) => String(w)));
  expect([...splitOfRow]).toEqual(boxes.map(({ picture }) => (picture.split === 'test' ? 2 : 0)));
});

test('YOLO, which gives no sizes, has the features and the columns that VOC has', async () => {
  const { objects, matrix } = originalOf(await openShapes('yolo', pictures)).features;
  const widths = objects.dataset.sources.columns.find(({ name }) => name === 'width').values;
  expect([...widths]).toEqual(boxes.map(({ w }) => w));
  for (const row of [0, 7, 21])
    expect(distance(rowOf(matrix, row), rowOf(features.matrix, row))).toBeLessThan(0.05);
});

test('a crop is cut from the picture as it is shown, and the picture is read once', async () => {
  // Stored with red on the left, which a quarter turn puts at the top.
  const stored = sharpOf(paint(60, 40, (x) => (x < 0.5 ? [255, 0, 0] : [0, 0, 255])));
  const file = await stored.withMetadata({ orientation: 6 }).jpeg({ quality: 100 }).toBuffer();
  const source = boxed(file, [40, 60], [0, 0, 1, 0.25], [0.5, 0.75, 1.4, 1.2]);
  const crops = cropsOf(source, [0, 1]);
  const [top, bottom] = await Promise.all([0, 1].map(crops.load));
  const shown = ({ data, width, height }) => [width, height, data[0] > 200, data.at(-1) > 200];
  expect([shown(top), shown(bottom)]).toEqual([
    [40, 15, true, false],
    [20, 15, false, true],
  ]);
  expect(source.pictures.read).toHaveBeenCalledTimes(1);
  const { data, info } = await sharp(await cropFile(source, 1))
    .raw()
    .toBuffer({ resolveWithObject: true });
  expect(shown({ data, ...info })).toEqual(shown(bottom));
});

test('a large picture is shrunk only as far as its smallest box allows', async () => {
  const create = { width: 2400, height: 1200, channels: 3, background: 'red' };
  const file = await sharp({ create }).jpeg().toBuffer();
  const widthOf = async (...edges) =>
    (await cropsOf(boxed(file, [2400, 1200], ...edges), [0]).load(0)).width;
  expect(await widthOf([0, 0, 0.5, 1])).toBe(300);
  expect(await widthOf([0, 0, 0.5, 1], [0, 0, 0.01, 0.01])).toBe(1200);
});

test('empty and outside boxes, and those of a broken picture, are unusable objects', async () => {
  const faulty = edited(([first, second, third]) => {
    Object.assign(first.boxes[0], { w: 1 });
    Object.assign(second.boxes[0], { x: 200 });
    third.png = third.png.subarray(0, 300);
  });
  const { objects, excluded } = originalOf(await openShapes('coco', faulty)).features;
  expect(
    objects.features.excluded.map(({ row, reason }) => [objects.pictureOf[row], reason]),
  ).toEqual([
    [0, 'the box is empty'],
    [1, 'the box lies outside the picture'],
    ...faulty[2].boxes.map(() => [2, 'the PNG data ends early']),
  ]);
  expect(excluded.map(({ row }) => row)).toEqual([2]);
  expect(objects.features.matrix.data.every(Number.isFinite)).toBe(true);
});

test('classes change no feature, and cached crops are not cut again', async () => {
  const disk = new DiskCache(writeFiles({ 'cache/empty': '' })[0]);
  const renamed = edited((all) =>
    all.forEach((own) => own.boxes.forEach((box) => (box.name = 'disc'))),
  );
  expect(originalOf(await openShapes('voc', renamed)).features.matrix).toEqual(features.matrix);

  const source = boxedPictures(dataset);
  const read = vi.fn(source.pictures.read);
  const counting = { ...source, pictures: { ...source.pictures, read } };
  for (let turn = 0; turn < 2; turn++)
    await boxFeatures({ ...work(), disk }, objectDataset(dataset), counting);
  expect(read).toHaveBeenCalledTimes(pictures.filter((own) => own.boxes.length > 0).length);
});

test('boxes that are embedded in several stretches still lie nearest to their own class', async () => {
  const [source, looks] = [boxedPictures(dataset), createMatrix(boxes.length, 256)];
  const request = { objects: features.objects.dataset, source, boxes: positions(boxes.length) };
  await fillLooks(work(), { ...request, stretch: 25 }, looks);
  const nearest = boxes.map((_, row) => {
    const apart = boxes.map(
      (_, other) => distance(rowOf(looks, row), rowOf(looks, other)) || Infinity,
    );
    return boxes[apart.indexOf(Math.min(...apart))].truth;
  });
  expect(nearest.filter((name, row) => name !== boxes[row].truth).length).toBeLessThan(3);
});

test('crops that look the same differ by their size', async () => {
  const png = await sharpOf(paint(96, 64, () => [90, 90, 90]))
    .png()
    .toBuffer();
  const plain = [8, 9, 40].map((w) => ({ name: 'square', x: 0, y: 0, w, h: w }));
  const { matrix } = originalOf(await openShapes('voc', [{ ...pictures[0], png, boxes: plain }]))
    .features.objects.features;
  const apart = (other) => distance(rowOf(matrix, 0), rowOf(matrix, other));
  expect(apart(2)).toBeGreaterThan(5 * apart(1));
});

test('copies are found by the whole picture, whatever boxes each has', async () => {
  const copied = edited((all) => {
    Object.assign(all[1], { png: all[0].png, boxes: [] });
    Object.assign(all[21], { png: all[2].png });
    all[9].boxes = all[19].boxes = all[3].boxes;
  });
  const { duplicates, leaks } = await findCopies(
    (await openShapes('voc', copied)).workspace,
    {},
    work().job,
  );
  expect(duplicates.map(({ rows, exact }) => [rows.toSorted(), exact])).toEqual([[[0, 1], true]]);
  expect(leaks.map(({ row, other }) => [row, other])).toEqual([[2, 21]]);
});
