import type { Size } from './picture-settings.ts';

export const PATCH_SIDE = 14;

/** Up to this side, a picture holds less than the model's usual 224 pixels could show. */
const MOST_SMALL_SIDE = 64;

/**
 * What a fast DINOv2 sees of small pictures: 12 × 12 patches for the usual 16 × 16. That costs
 * under a point of accuracy; 9 × 9 is nearly twice as fast again, but costs two and a half.
 */
export const SMALL_INPUT_SIDE = 168;

/** One input size serves a whole dataset, so that its vectors can be compared. */
export function areSmall(sample: Size[]): boolean {
  const small = sample.filter(({ width, height }) => Math.max(width, height) <= MOST_SMALL_SIDE);
  return 2 * small.length > sample.length;
}
