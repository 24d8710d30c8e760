import sharp, { type Sharp } from 'sharp';
import { Random } from '../../compute/random.ts';
import type { Pixels } from '../embedding.ts';

/** `colourAt` takes positions from 0 to 1, and gives one channel or three. */
export function paint(
  width: number,
  height: number,
  colourAt: (x: number, y: number) => number[],
): Pixels {
  const channels = colourAt(0, 0).length as 1 | 3;
  const data = new Uint8Array(width * height * channels);
  for (let at = 0; at < width * height; at++) {
    const colour = colourAt(((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height);
    data.set(colour, at * channels);
  }
  return { data, width, height, channels };
}

export function sharpOf({ data, ...raw }: Pixels): Sharp {
  return sharp(data, { raw }).toColourspace(raw.channels === 1 ? 'b-w' : 'srgb');
}

/** Overlapping discs of random colours, the same at any size. */
export function scene(seed: number, width: number, height: number): Pixels {
  const random = new Random(seed);
  const discs = Array.from({ length: 12 }, () => ({
    x: random.next(),
    y: random.next(),
    radius: 0.1 + 0.2 * random.next(),
    colour: [random.below(256), random.below(256), random.below(256)],
  }));
  return paint(width, height, (x, y) => {
    const top = discs.find((disc) => (x - disc.x) ** 2 + (y - disc.y) ** 2 < disc.radius ** 2);
    return top?.colour ?? [120, 130, 140];
  });
}
