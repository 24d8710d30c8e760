import { expect, test } from 'vitest';
import { blobs, open, openRows } from '../../curation.fixture.ts';
import { filesOf, scene, scenes } from './scenes.fixture.ts';

const reasonsOf = async (curation) =>
  Object.fromEntries((await curation.audit()).badPictures.map(({ row, reason }) => [row, reason]));

test('names what is wrong with each bad picture, until it is kept or dropped', async () => {
  const bad = [
    scene(40).blur(3),
    scene(41).linear(0.15, 0),
    scene(42).linear(1.2, 170),
    scene(43).linear(0, 90),
    scene(44).resize(12, 12),
    scene(45).resize(240, 40, { fit: 'fill' }),
  ];
  const curation = await open(await filesOf([...bad, ...scenes(24)]));
  expect(await reasonsOf(curation)).toEqual({
    ...['blurry', 'dark', 'blown-out', 'blank', 'odd-size', 'odd-size'],
  });
  curation.edit({ edit: { keep: [0, 1], drop: [2, 3, 4] } });
  expect(await reasonsOf(curation)).toEqual({ 5: 'odd-size' });
});

test.each([
  ['dark', (picture) => picture.linear(0.15, 0)],
  ['soft', (picture) => picture.blur(2)],
  [
    'on white',
    (picture) =>
      picture
        .resize(40, 40)
        .extend({ left: 28, right: 28, top: 28, bottom: 28, background: 'white' }),
  ],
])('flags nothing in a set whose pictures are all %s', async (_, change) => {
  expect(await reasonsOf(await open(await filesOf(scenes(20).map(change))))).toEqual({});
});

test('says that data without pictures was not checked', async () => {
  const { rows, labels } = blobs({ count: 30 });
  expect((await (await openRows(rows, labels)).audit()).badPictures).toBeNull();
});
