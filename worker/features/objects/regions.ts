/** The part of its picture that a box covers. */
import type { Box } from '../../../protocol/dataset/boxes.ts';
import { boxAt, type Boxes } from '../../dataset/boxes/boxes.ts';
import type { Size } from '../encoders/picture-settings.ts';

/** In whole pixels. */
export interface Region extends Size {
  left: number;
  top: number;
}

const withinPicture = (share: number): number => Math.min(1, Math.max(0, share));

/** One pixel, and what a file's rounding may add to it. */
const MOST_EMPTY_PIXELS = 1.01;

/** Why the box shows nothing; undefined if it shows something. Given the picture, a line is nothing. */
export function boxFault({ left, top, right, bottom }: Box, picture?: Size): string | undefined {
  const isFilled = (share: number, pixels = 0): boolean =>
    share > (pixels && MOST_EMPTY_PIXELS / pixels);
  if (!isFilled(right - left, picture?.width) || !isFilled(bottom - top, picture?.height))
    return 'the box is empty';
  const isOutside = right <= 0 || bottom <= 0 || left >= 1 || top >= 1;
  return isOutside ? 'the box lies outside the picture' : undefined;
}

function stretchOf(from: number, to: number, pixels: number): [start: number, length: number] {
  const start = Math.min(pixels - 1, Math.round(withinPicture(from) * pixels));
  return [start, Math.max(1, Math.round(withinPicture(to) * pixels) - start)];
}

/** Inside a picture of this size, and at least a pixel. */
export function regionOf(box: Box, picture: Size): Region {
  const [left, width] = stretchOf(box.left, box.right, picture.width);
  const [top, height] = stretchOf(box.top, box.bottom, picture.height);
  return { left, top, width, height };
}

/**
 * The sides of what the box shows, over the side of a square as large as its picture. They keep the
 * box's shape, and do not depend on the picture's resolution.
 */
export function relativeSize(boxes: Boxes, box: number, picture: number): Size {
  const { left, top, right, bottom } = boxAt(boxes, box);
  const stretch = Math.sqrt(boxes.sizes[2 * picture] / boxes.sizes[2 * picture + 1]);
  const across = Number.isFinite(stretch) && stretch > 0 ? stretch : 1;
  return {
    width: (withinPicture(right) - withinPicture(left)) * across,
    height: (withinPicture(bottom) - withinPicture(top)) / across,
  };
}
