import sharp from 'sharp';
import { Random } from '../../compute/random.ts';

export const SIDE = 96;

/** Stands for a photograph: patches of colour at three sizes, with hard edges. */
export function scene(seed) {
  const random = new Random(seed);
  const data = new Uint8Array(3 * SIDE * SIDE).fill(110);
  for (const [count, size] of [
    [12, 50],
    [40, 20],
    [60, 8],
  ]) {
    for (let patch = 0; patch < count; patch++) {
      const [left, top] = [0, 1].map(() => random.below(SIDE + size) - size);
      const [width, height] = [0, 1].map(() => 3 + random.below(size));
      const light = 30 + random.below(140);
      const colour = [0, 1, 2].map(() => light + random.below(50));
      for (let y = Math.max(0, top); y < Math.min(SIDE, top + height); y++)
        for (let x = Math.max(0, left); x < Math.min(SIDE, left + width); x++)
          data.set(colour, 3 * (y * SIDE + x));
    }
  }
  return sharp(data, { raw: { width: SIDE, height: SIDE, channels: 3 } });
}

export const scenes = (count, first = 0) =>
  Array.from({ length: count }, (_, at) => scene(first + at));

export const box = (left, top, width, height) => ({ left, top, width, height });

/** As the files of one folder, whose names keep their order. */
export async function filesOf(pictures, folder = 'p/') {
  const files = await Promise.all(pictures.map((picture) => picture.png().toBuffer()));
  return Object.fromEntries(
    files.map((bytes, at) => [`${folder}${String(at).padStart(4, '0')}.png`, bytes]),
  );
}
