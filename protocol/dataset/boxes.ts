/** A box in a picture, as the picture is shown. Its edges are shares of the width and the height. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const boxLayouts = ['coco', 'yolo', 'voc'] as const;
export type BoxLayout = (typeof boxLayouts)[number];

export const layoutTitles: Record<BoxLayout, string> = {
  coco: 'COCO',
  yolo: 'YOLO',
  voc: 'Pascal VOC',
};

export const boxFlaws = ['empty', 'out-of-bounds', 'doubled'] as const;
export type BoxFlaw = (typeof boxFlaws)[number];

/** A box whose shape or place is at fault, whatever the picture shows. */
export interface BadBox {
  /** The picture's source row, and the box's position in that picture's list. */
  row: number;
  box: number;
  flaw: BoxFlaw;
  /** For a doubled box: the position of the one that it repeats, which is not listed. */
  other?: number;
  /** For a box that is out of bounds: no part of it lies in the picture. */
  isOutside?: true;
  /** Such as "reaches 12 pixels beyond the right edge". */
  reason: string;
}

/** The picture of a box that is numbered through the whole dataset, and its position there. */
export function placeOfBox(starts: Int32Array, box: number): { row: number; box: number } {
  let [row, beyond] = [0, starts.length - 1];
  while (beyond - row > 1) {
    const middle = (row + beyond) >> 1;
    if (starts[middle] <= box) row = middle;
    else beyond = middle;
  }
  return { row, box: box - starts[row] };
}
