import type { Box, BoxLayout } from '../../../protocol/dataset/boxes.ts';

/**
 * Where the boxes of every picture lie. Boxes are numbered through the whole dataset, picture by
 * picture. Their classes are the picture's label, which edits change; this never changes.
 */
export interface Boxes {
  layout: BoxLayout;
  /** In the source's order, with those that no box has. */
  classNames: string[];
  /** Source row r has the boxes from `starts[r]` up to `starts[r + 1]`. */
  starts: Int32Array;
  /** Left, top, right and bottom of each box, as `Box` has them. They may lie outside 0 to 1. */
  edges: Float64Array;
  /** The width and height of each picture, in pixels; zeros where the layout has none, as in YOLO. */
  sizes: Int32Array;
  /** The boxes that surround a crowd of objects, and not one. */
  crowds?: Set<number>;
}

export function boxAt({ edges }: Boxes, box: number): Box {
  const [left, top, right, bottom] = edges.subarray(4 * box, 4 * box + 4);
  return { left, top, right, bottom };
}
