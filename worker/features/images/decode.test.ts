import fc from 'fast-check';
import sharp, { type Sharp } from 'sharp';
import { describe, expect, test } from 'vitest';
import type { Picture, Pixels } from '../embedding.ts';
import { openPicture, pictureFault, thumbnail } from './decode.ts';
import { paint, scene, sharpOf } from './pictures.fixture.ts';
import { shrink } from './shrink.ts';

const COLOURS = [
  [200, 60, 50],
  [60, 160, 80],
  [60, 80, 160],
  [230, 220, 90],
];
const quadrants = (x: number, y: number): number[] => COLOURS[Math.round(x) + 2 * Math.round(y)];
const upright = paint(96, 80, quadrants);
const latin = (text: string): Buffer => Buffer.from(text, 'latin1');

async function decode(picture: Picture): Promise<Pixels> {
  const pipeline = await openPicture(picture);
  const { data, info } = await pipeline.raw().toBuffer({ resolveWithObject: true });
  expect(data.length).toBe(3 * info.width * info.height);
  return { data, width: info.width, height: info.height, channels: 3 };
}

const faultOf = (picture: Picture): Promise<string> =>
  decode(picture).then(
    () => '',
    (error) => pictureFault(error, picture),
  );

function expectAlike(actual: Pixels, expected: Pixels, tolerance = 6): void {
  expect([actual.width, actual.height]).toEqual([expected.width, expected.height]);
  const error = actual.data.reduce(
    (sum, value, at) => sum + Math.abs(value - expected.data[at]),
    0,
  );
  expect(error / actual.data.length).toBeLessThan(tolerance);
}

/** Two rows of one pixel, bottom row first: blue under red. */
function bmp(): Buffer {
  const file = Buffer.alloc(62);
  file.write('BM');
  const fields = { 2: 62, 10: 54, 14: 40, 18: 1, 22: 2, 26: 1 + (24 << 16) };
  for (const [at, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(at));
  file.set([255, 0, 0, 0, 0, 0, 255, 0], 54);
  return file;
}

describe('openPicture', () => {
  // Where each stored position lies in the upright picture.
  test.each<[number, (x: number, y: number) => [number, number]]>([
    [1, (x, y) => [x, y]],
    [2, (x, y) => [1 - x, y]],
    [3, (x, y) => [1 - x, 1 - y]],
    [4, (x, y) => [x, 1 - y]],
    [5, (x, y) => [y, x]],
    [6, (x, y) => [1 - y, x]],
    [7, (x, y) => [1 - y, 1 - x]],
    [8, (x, y) => [y, 1 - x]],
  ])('turns EXIF orientation %i upright', async (orientation, place) => {
    const [width, height] = orientation < 5 ? [96, 80] : [80, 96];
    const stored = paint(width, height, (x, y) => quadrants(...place(x, y)));
    const file = await sharpOf(stored).withMetadata({ orientation }).jpeg().toBuffer();
    expectAlike(await decode(file), upright);
    expectAlike(await decode(await thumbnail(file, 48)), paint(48, 40, quadrants));
    expectAlike(await shrink(file, 64), paint(64, 64, quadrants));
  });

  test.each<[string, (source: Sharp) => Sharp]>([
    ['16-bit PNG', (source) => source.toColourspace('rgb16').png()],
    ['palette PNG', (source) => source.png({ palette: true })],
    ['WebP', (source) => source.webp()],
    ['GIF', (source) => source.gif()],
    ['TIFF', (source) => source.tiff({ compression: 'lzw' })],
    ['AVIF', (source) => source.avif({ effort: 0 })],
    ['CMYK JPEG', (source) => source.toColourspace('cmyk').jpeg()],
  ])('reads %s', async (name, encode) => {
    const file = await encode(sharpOf(upright)).toBuffer();
    expectAlike(await decode(file), upright, name === 'CMYK JPEG' ? 15 : 6);
  });

  test.each(['b-w', 'grey16', 'srgb', 'rgb16'])(
    'flattens %s transparency on white',
    async (space) => {
      const raw = { width: 2, height: 1, channels: 4 } as const;
      const source = sharp(Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 255), { raw });
      const { data } = await decode(await source.toColourspace(space).png().toBuffer());
      expect([...data]).toEqual([255, 255, 255, 0, 0, 0]);
    },
  );

  test.each(['b-w', 'grey16', 'srgb', 'rgb16'])(
    'shows a white %s drawing on black',
    async (space) => {
      const raw = { width: 2, height: 1, channels: 4 } as const;
      const source = sharp(Uint8Array.of(255, 255, 255, 0, 255, 255, 255, 255), { raw });
      const { data } = await decode(await source.toColourspace(space).png().toBuffer());
      expect([...data]).toEqual([0, 0, 0, 255, 255, 255]);
    },
  );

  test.each([
    ['8 bits', [40, 190], [40, 190]],
    ['12 bits', [1024, 4095], [64, 255]],
    ['a narrow band', [29_000, 29_200], [0, 255]],
    ['all 16 bits', [0x2000, 0xc000], [32, 192]],
  ])('scales a 16-bit picture that uses %s', async (_, samples, expected) => {
    const raw = { width: 2, height: 1, channels: 1 } as const;
    const source = sharp(Uint16Array.from(samples), { raw }).toColourspace('grey16');
    const files = [
      await source.clone().png().toBuffer(),
      await source.clone().toColourspace('rgb16').tiff({ compression: 'none' }).toBuffer(),
      latin(`P2 2 1 65535 ${samples.join(' ')}`),
    ];
    for (const file of files) {
      const { data } = await decode(file);
      expected.forEach((level, at) =>
        expect(Math.abs(data[3 * at] - level)).toBeLessThanOrEqual(1),
      );
    }
  });

  test.each([
    ['BMP', bmp(), [255, 0, 0, 0, 0, 255]],
    ['binary PPM', latin('P6\n# note\n1 1\n255\n\n\x20\xff'), [10, 32, 255]],
    ['text PPM', latin('P3 1 1 15 15 0 5'), [255, 0, 85]],
    ['16-bit PGM', latin('P5 1 1 65535\n\x80\x00'), [128, 128, 128]],
    ['text PGM', latin('P2 1 1 255\n7\n'), [7, 7, 7]],
    ['grey pixels', paint(1, 1, () => [9]), [9, 9, 9]],
  ])('reads %s', async (_, picture, expected) => {
    expect([...(await decode(picture)).data]).toEqual(expected);
  });
});

describe('pictureFault', () => {
  test.each([
    ['the file is empty', latin('')],
    ['the file is not a picture in a known format', latin('<html>Not found</html>')],
    ['SVG drawings are not read', latin('<?xml version="1.0"?><svg width="1" height="1"/>')],
    ['HEIC pictures are not read', latin('\0\0\0\x18ftypheic')],
    ['the BMP data ends early', bmp().subarray(0, 56)],
    ['the PPM data ends early', latin('P6 2 2 255\nabc')],
    ['the picture has no pixels', latin('P5 0 2 255\n')],
    ['the picture has over 500 million pixels', latin('P5 90000 90000 255\n')],
    ['the pixels do not fill 96 × 80', { ...upright, data: new Uint8Array(5) }],
  ])('says that %s', async (fault, picture) => {
    expect(await faultOf(picture)).toBe(fault);
  });

  test('names each truncated file rightly when many fail at once', async () => {
    const names = ['JPEG', 'PNG', 'WebP', 'GIF'];
    const source = sharpOf(scene(1, 300, 200));
    const outputs = [
      source.clone().jpeg(),
      source.clone().png(),
      source.clone().webp(),
      source.gif(),
    ];
    const files = await Promise.all(outputs.map((output) => output.toBuffer()));
    const halves = files.map((file) => file.subarray(0, file.length >> 1));
    expect(await decode(halves[0]).catch(pictureFault)).toBe('the JPEG data ends early');
    const faults = await Promise.all(
      Array.from({ length: 40 }, (_, at) => faultOf(halves[at % 4])),
    );
    expect(faults).toEqual(faults.map((_, at) => `the ${names[at % 4]} data ends early`));
  });

  test('refuses a JPEG that claims too many pixels', async () => {
    const file = await sharpOf(upright).jpeg().toBuffer();
    file.writeUInt32BE(0xc000c000, file.indexOf(latin('\xff\xc0')) + 5);
    expect(await faultOf(file)).toBe('the picture has over 500 million pixels');
  });

  test('gives pixels or a clause for any damaged BMP or PPM', async () => {
    const files = fc.constantFrom(bmp(), latin('P6 2 1 255\nabcdef'), latin('P2 2 1 9 1 2'));
    const damage = fc.asyncProperty(
      files,
      fc.nat(),
      fc.nat(255),
      fc.nat(8),
      async (file, at, byte, cut) => {
        const damaged = Uint8Array.from(file.subarray(0, file.length - cut));
        damaged[at % damaged.length] = byte;
        expect(await faultOf(damaged)).toMatch(/^$|^the (BMP|PPM|file|picture has) /);
      },
    );
    await fc.assert(damage, { numRuns: 300 });
  });
});

test.each([
  [28, 20, 'png', 28, 20],
  [600, 300, 'jpeg', 128, 64],
  [2000, 1, 'png', 128, 1],
])('makes a thumbnail of %i × %i as %s', async (wide, high, format, width, height) => {
  const file = await thumbnail(scene(1, wide, high), 128);
  expect(await sharp(file).metadata()).toMatchObject({ format, width, height });
});
