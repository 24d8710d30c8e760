import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../compute/random.ts';
import { paint, scene, sharpOf } from './pictures.fixture.ts';
import { decodeSmallPng } from './small-png.ts';

test('gives back the pixels that libvips encoded, whichever filters it chose', async () => {
  const sides = fc.integer({ min: 1, max: 40 });
  const roundTrip = fc.asyncProperty(
    sides,
    sides,
    fc.boolean(),
    fc.nat(),
    async (width, height, grey, seed) => {
      const random = new Random(seed);
      const level = (x: number, y: number): number => 300 * x * y + random.below(1 + (seed % 60));
      const pixels = paint(width, height, (x, y) =>
        (grey ? [x] : [x, y, 1]).map((z) => level(z, y)),
      );
      const file = await sharpOf(pixels).png({ adaptiveFiltering: true }).toBuffer();
      expect(decodeSmallPng(file, 64)).toEqual(pixels);
    },
  );
  await fc.assert(roundTrip);
});

test('leaves everything unusual to libvips', async () => {
  const source = () => sharpOf(scene(1, 20, 20));
  for (const unusual of [
    source().resize(65, 20).png(),
    source().png({ palette: true }),
    source().png({ progressive: true }),
    source().ensureAlpha().png(),
    source().toColourspace('rgb16').png(),
    source().withMetadata({ orientation: 6 }).png(),
    source().jpeg(),
  ]) {
    expect(decodeSmallPng(await unusual.toBuffer(), 64)).toBeUndefined();
  }
});

test('never gives wrong pixels for a truncated or mutated file', async () => {
  const pixels = scene(2, 12, 9);
  const file = await sharpOf(pixels).png().toBuffer();
  for (let at = 0; at < file.length; at++) {
    expect(decodeSmallPng(file.subarray(0, at), 64)).toBeUndefined();
    const mutated = Uint8Array.from(file);
    mutated[at] ^= 1 << (at % 8);
    expect(decodeSmallPng(mutated, 64) ?? pixels).toEqual(pixels);
  }
});
