import { sharedFloats } from '../../compute/matrix.ts';
import type { Pixels } from '../../features/embedding.ts';
import { withinBars } from './bars.ts';
import { resampled, WHOLE, type Grey } from './grey.ts';

/** Pictures are compared at this many pixels a side. */
export const MINIATURE_SIDE = 32;
const AREA = MINIATURE_SIDE ** 2;
/** In a drawing, this share of the pixels has one of two levels, give or take `levels`. */
const DRAWING = { share: 0.9, levels: 2 };

/** Small grey copies of the pictures by source row, each squeezed into a square, in shared memory. */
export interface Miniatures {
  levels: Uint8ClampedArray;
  /** Each picture's width over its height; 0 for one that could not be read, which is all black. */
  aspects: Float32Array;
  /** How many pixels each has, without any bars. */
  areas: Float32Array;
  /** For a drawing, its mean red less green and green less blue, over its contrast; else NaN. */
  tints: Float32Array;
}

export interface Decoded {
  pixels: Pixels;
  /** Before shrinking. */
  width: number;
  height: number;
}

export function createMiniatures(rows: number): Miniatures {
  return {
    levels: new Uint8ClampedArray(new SharedArrayBuffer(rows * AREA)),
    aspects: sharedFloats(rows),
    areas: sharedFloats(rows),
    tints: sharedFloats(2 * rows).fill(NaN),
  };
}

function isDrawing({ values }: Grey): boolean {
  const counts = new Int32Array(256);
  for (let at = 0; at < values.length; at++) counts[values[at] | 0]++;
  let covered = 0;
  for (let tone = 0; tone < 2; tone++) {
    let peak = 0;
    for (let level = 1; level < 256; level++) if (counts[level] > counts[peak]) peak = level;
    const near = counts.subarray(Math.max(0, peak - DRAWING.levels), peak + DRAWING.levels + 1);
    for (const count of near) covered += count;
    near.fill(0);
  }
  return covered >= DRAWING.share * values.length;
}

function tintOf({ data, channels }: Pixels, { values }: Grey): number[] {
  if (channels === 1) return [0, 0];
  let [reds, greens, sum, squares] = [0, 0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    reds += data[3 * at] - data[3 * at + 1];
    greens += data[3 * at + 1] - data[3 * at + 2];
    sum += values[at];
    squares += values[at] ** 2;
  }
  const contrast = Math.sqrt(Math.max(0, squares * values.length - sum ** 2)) + values.length;
  return [reds / contrast, greens / contrast];
}

export function setMiniature(
  { levels, aspects, areas, tints }: Miniatures,
  row: number,
  grey: Grey,
  { pixels, width, height }: Decoded,
): void {
  const isPlain = isDrawing(grey);
  if (isPlain) tints.set(tintOf(pixels, grey), 2 * row);
  const box = isPlain ? WHOLE : withinBars(grey);
  levels.set(resampled(grey, box, MINIATURE_SIDE, MINIATURE_SIDE).values, row * AREA);
  aspects[row] = (width * box.width) / (height * box.height);
  areas[row] = width * box.width * height * box.height;
}

export function miniatureOf({ levels }: Miniatures, row: number): Grey {
  const values = new Float32Array(levels.subarray(row * AREA, (row + 1) * AREA));
  return { width: MINIATURE_SIDE, height: MINIATURE_SIDE, values };
}

/** How far apart the colours of two drawings are. NaN unless both are drawings. */
export function tintGap({ tints }: Miniatures, a: number, b: number): number {
  return Math.hypot(tints[2 * a] - tints[2 * b], tints[2 * a + 1] - tints[2 * b + 1]);
}
