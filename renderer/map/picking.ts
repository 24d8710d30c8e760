import type { Mask } from '../state/view/masks.ts';
import type { Point } from '../ui/drag.ts';
import type { Transform } from './camera.ts';

/** The row nearest to the pixel, if one that passes the filter is within `reach` pixels. */
export function rowNear(
  xy: Float32Array,
  transform: Transform,
  pixel: Point,
  reach: number,
  filter: Mask,
): number | undefined {
  const [x, y] = [
    (pixel.x - transform.x) / transform.scale,
    (pixel.y - transform.y) / transform.scale,
  ];
  let [nearest, least] = [-1, (reach / transform.scale) ** 2];
  for (let row = 0; row < xy.length / 2; row++) {
    const squared = (xy[2 * row] - x) ** 2 + (xy[2 * row + 1] - y) ** 2;
    if (squared < least && filter?.[row] !== 0) [nearest, least] = [row, squared];
  }
  return nearest < 0 ? undefined : nearest;
}

/** The rows inside an outline in pixels, by the even-odd rule. */
export function rowsInside(
  xy: Float32Array,
  { scale, x, y }: Transform,
  outline: Point[],
): Uint8Array {
  // Where the outline crosses each line of pixels, so that a row is tested against just a few.
  const heights = outline.map((point) => point.y);
  const [first, last] = [Math.ceil(Math.min(...heights)), Math.max(...heights)];
  const crossings = Array.from({ length: Math.ceil(last - first) }, (): number[] => []);
  outline.forEach((from, at) => {
    const to = outline[(at + 1) % outline.length];
    for (let line = Math.ceil(Math.min(from.y, to.y)); line < Math.max(from.y, to.y); line++) {
      const crossing = from.x + ((line - from.y) * (to.x - from.x)) / (to.y - from.y);
      crossings[line - first].push(crossing);
    }
  });
  const inside = new Uint8Array(xy.length / 2);
  for (let row = 0; row < inside.length; row++) {
    const line = Math.floor(xy[2 * row + 1] * scale + y + 0.5) - first;
    if (!(line >= 0 && line < crossings.length)) continue;
    const [own, across] = [crossings[line | 0], xy[2 * row] * scale + x];
    for (let at = 0; at < own.length; at++) inside[row] ^= Number(own[at] < across);
  }
  return inside;
}
