import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { open, writeFiles } from '../../curation.fixture.ts';
import { box, filesOf, scene, scenes } from './scenes.fixture.ts';

const groupsIn = async (pictures) => {
  const { duplicates } = await (await open(await filesOf(pictures))).copies();
  return duplicates.map(({ rows }) => rows).sort((a, b) => a[0] - b[0]);
};

const changes = [
  (picture) => picture.extract(box(8, 5, 88, 91)).extend({ right: 8, bottom: 5 }),
  (picture) => picture.extract(box(14, 4, 74, 74)),
  (picture) => picture.extract(box(0, 12, 96, 70)),
  (picture) => picture.resize(40, 40),
  (picture) => picture.resize(90, 50, { fit: 'fill' }),
  (picture) => picture.extend({ top: 30, bottom: 30, left: 6, background: 'white' }),
  (picture) => picture.flop(),
  (picture) => picture.modulate({ hue: 120, brightness: 1.2 }),
  (picture) => picture.greyscale().linear(0.6, 20),
  (picture) =>
    picture
      .extract(box(3, 9, 84, 84))
      .resize(60, 60)
      .flop()
      .modulate({ hue: 40 }),
];

test('finds shifted, cropped, rescaled, mirrored and recoloured copies, and no others', async () => {
  const copies = changes.map((change, at) => change(scene(at)));
  expect(await groupsIn([...scenes(30), ...copies])).toEqual(changes.map((_, at) => [at, 30 + at]));
});

test('finds mirrored copies in a set too large to compare in full', async () => {
  const pictures = [...scenes(610), scene(3).flop(), scene(7).flop().modulate({ hue: 90 })];
  expect(await groupsIn(pictures)).toEqual([
    [3, 610],
    [7, 611],
  ]);
});

test('keeps the largest copy, and groups a set that holds nothing but copies', async () => {
  const sizes = [40, 48, 96, 64];
  expect(await groupsIn(sizes.map((side) => scene(1).resize(side, side)))).toEqual([[2, 0, 1, 3]]);
});

test('does not accuse pictures that are all alike, yet finds a copy among them', async () => {
  const random = new Random(1);
  const variant = async (seed) => {
    const input = await scene(seed).resize(26, 26).png().toBuffer();
    const [left, top] = [8 + random.below(54), 8 + random.below(54)];
    return sharp(await scene(99).composite([{ input, left, top }]).png().toBuffer());
  };
  const pictures = await Promise.all(Array.from({ length: 40 }, (_, seed) => variant(seed)));
  expect(await groupsIn([...pictures, pictures[5].clone().resize(70, 70)])).toEqual([[5, 40]]);
});

test('tells plain drawings apart by their place and colour', async () => {
  const square = (left, background) =>
    sharp({ create: { width: 24, height: 24, channels: 3, background } }).extend({
      ...{ left, right: 40 - left, top: 20, bottom: 20 },
      background: 'white',
    });
  const larger = sharp(await square(20, 'red').png().toBuffer()).resize(128, 128, {
    kernel: 'nearest',
  });
  const drawings = [square(20, 'red'), square(25, 'red'), square(20, 'blue'), larger];
  expect(await groupsIn(drawings)).toEqual([[3, 0]]);
});

test('names every held-out copy, and follows the threshold', async () => {
  const held = [scene(50), scene(2).flop(), scene(2).extract(box(9, 9, 80, 80))];
  const testFiles = writeFiles(await filesOf(held, 'held/'));
  const curation = await open(await filesOf(scenes(20)), { testFiles });
  const { leaks, duplicates } = await curation.copies();
  expect(duplicates).toEqual([]);
  expect(leaks).toMatchObject([{ row: 2, other: 21, exact: false, further: [{ other: 22 }] }]);
  const exact = await curation.copies({ threshold: 1 });
  expect(exact.leaks).toEqual([]);
  expect(exact.edgePairs.leak.outside).toEqual([{ rows: [2, 21], score: leaks[0].score }]);
});
