import type { Mask } from '../state/view/masks.ts';
import type { Rgb } from '../ui/colours.ts';

/** How each row is drawn. */
export interface Marks {
  /** The rows to draw, back to front. */
  order: Int32Array;
  /** Red, green, blue and opacity, by row. */
  colours: Uint8Array;
  /** From this place in `order` on, rows are drawn larger. */
  firstVivid: number;
}

export interface Styling {
  rowCount: number;
  colourOf(row: number): Rgb;
  /** The rows drawn vivid and on top; all when null. */
  vivid: Mask;
  /** The opacity, up to 255, of the other rows. */
  faintOpacity: number;
  /** Rows that fail it are a grey trace. */
  filter: Mask;
  trace: Rgb;
}

const VIVID_OPACITY = 225;
const TRACE_OPACITY = 40;

export function marksOf({
  rowCount,
  colourOf,
  vivid,
  faintOpacity,
  filter,
  trace,
}: Styling): Marks {
  const colours = new Uint8Array(4 * rowCount);
  const depths = new Uint8Array(rowCount);
  const opacities = [TRACE_OPACITY, faintOpacity, VIVID_OPACITY];
  const counts = [0, 0, 0];
  for (let row = 0; row < rowCount; row++) {
    const depth = (depths[row] = filter?.[row] === 0 ? 0 : vivid?.[row] === 0 ? 1 : 2);
    const colour = depth === 0 ? trace : colourOf(row);
    colours[4 * row] = colour[0];
    colours[4 * row + 1] = colour[1];
    colours[4 * row + 2] = colour[2];
    colours[4 * row + 3] = opacities[depth];
    counts[depth]++;
  }
  const next = [0, counts[0], counts[0] + counts[1]];
  const firstVivid = next[2];
  const order = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) order[next[depths[row]]++] = row;
  return { order, colours, firstVivid };
}

/** Radii in CSS pixels: larger for fewer rows, and as zooming spreads them out. */
export function radiiOf(
  { order, firstVivid }: Marks,
  zoom: number,
): { faint: number; vivid: number } {
  const radius = (count: number): number =>
    Math.min(4.5, Math.max(0.6, (24 * zoom ** 0.4) / count ** 0.29));
  const faint = 0.85 * radius(order.length);
  return { faint, vivid: Math.min(faint + 1.5, radius(order.length - firstVivid)) };
}
