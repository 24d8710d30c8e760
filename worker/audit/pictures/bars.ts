import { WHOLE, type Box, type Grey } from './grey.ts';

/** How far a bar's levels may stray, which allows for JPEG's ringing. */
const TOLERANCE = 10;
/** Behind a bar this share of a line has other levels. Behind a plain background little has. */
const EDGE_SHARE = 0.8;
const SPECKS = 0.03;
/** A level that this share of the inside has too, give or take `levels`, is the background's. */
const BACKGROUND = { share: 0.04, levels: 2 };
const WIDEST = 0.3;

/** How many lines from one side are of one level, if the picture then begins all along the line. */
function barWidth(
  values: Float32Array,
  { lines, length }: { lines: number; length: number },
  [first, inward, along]: [number, number, number],
): number {
  const differing = (line: number): number => {
    let count = 0;
    for (let step = 0, at = first + line * inward; step < length; step++, at += along)
      if (Math.abs(values[at] - values[first]) > TOLERANCE) count++;
    return count / length;
  };
  let width = 0;
  while (width < WIDEST * lines && differing(width) < SPECKS) width++;
  if (width === 0 || width >= WIDEST * lines || width + 1 >= lines) return 0;
  if (differing(width + 1) < EDGE_SHARE) return 0;
  // In a shrunk picture, the next line is part bar and part picture.
  return lines > 64 ? width + 1 : width;
}

/** The picture without the bars that padding or a frame adds, whose edges would outweigh its own. */
export function withinBars({ width, height, values }: Grey): Box {
  let [left, right, top, bottom] = [0, 0, 0, 0];
  // Wide bars on two sides hide those on the other two, until they are left out.
  for (let round = 0; round < 2; round++) {
    const columns = { lines: width, length: height - top - bottom };
    left = barWidth(values, columns, [top * width, 1, width]);
    right = barWidth(values, columns, [top * width + width - 1, -1, width]);
    const rows = { lines: height, length: width - left - right };
    top = barWidth(values, rows, [left, width, 1]);
    bottom = barWidth(values, rows, [values.length - width + left, -width, 1]);
  }
  if (left + right + top + bottom === 0) return WHOLE;

  const level = values[left + top > 0 ? 0 : values.length - 1];
  const [across, down] = [width - left - right, height - top - bottom];
  let same = 0;
  for (let y = top; y < top + down; y++)
    for (let at = y * width + left, end = at + across; at < end; at++)
      if (Math.abs(values[at] - level) <= BACKGROUND.levels) same++;
  if (same > BACKGROUND.share * across * down) return WHOLE;
  return { left: left / width, top: top / height, width: across / width, height: down / height };
}
