import type { Size } from './picture-settings.ts';

/** Up to this side, a picture holds less than the model's usual 224 pixels could show. */
const MOST_SMALL_SIDE = 64;

/** What a fast DINOv2 sees of small pictures: 9 × 9 patches, a third of the usual 16 × 16. */
export const SMALL_INPUT_SIDE = 126;

/** One input size serves a whole dataset, so that its vectors can be compared. */
export function areSmall(sample: Size[]): boolean {
  const small = sample.filter(({ width, height }) => Math.max(width, height) <= MOST_SMALL_SIDE);
  return 2 * small.length > sample.length;
}
