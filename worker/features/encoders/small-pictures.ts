import type { Size } from './picture-settings.ts';

export const PATCH_SIDE = 14;

/** Up to this side, a picture holds less than the model's usual 224 pixels could show. */
const MOST_SMALL_SIDE = 64;

export const USUAL_INPUT_SIDE = 224;

/**
 * What a fast DINOv2 small sees of small pictures: 12 × 12 patches for the usual 16 × 16. That costs
 * about a point of accuracy; 9 × 9 is nearly twice as fast again, but costs three.
 */
export const SMALL_INPUT_SIDE = 168;
const SMALL_MODEL_WIDTH = 384;

/** A wider DINOv2 depends more on its usual grid: the base model loses four points at 168 pixels. */
export function sideForSmallPictures(modelWidth: number): number {
  return modelWidth <= SMALL_MODEL_WIDTH ? SMALL_INPUT_SIDE : USUAL_INPUT_SIDE;
}

/** One input size serves a whole dataset, so that its vectors can be compared. */
export function areSmall(sample: Size[]): boolean {
  const small = sample.filter(({ width, height }) => Math.max(width, height) <= MOST_SMALL_SIDE);
  return 2 * small.length > sample.length;
}
