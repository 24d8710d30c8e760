import type { Pixels } from '../../features/embedding.ts';
import type { Grey } from './grey.ts';

/** Levels run from 0 to 255, and a pixel's level is that of its brightest channel. */
export interface Exposure {
  /** Of the most varied channel. */
  range: number;
  mean: number;
  /** The levels of the darkest and the brightest pixels. */
  shadow: number;
  highlight: number;
  /** The shares of the pixels that are clipped in some channel, and in all. */
  clipped: number;
  white: number;
  /** The median level of the pixels that are not white. */
  foreground: number;
}

export interface Quality extends Exposure {
  width: number;
  height: number;
  sharpness: number;
}

/** So small a share of the pixels may be specks, and does not widen the range. */
const SPECKS = 0.0005;
const EXTREMES = 0.005;
/** From this level on a channel counts as clipped, which allows for JPEG's ringing. */
const CLIPPED = 245;
const TILE_SIDE = 32;
/** By the pixel: what rounding and JPEG add to the curvature, and the least slope that counts. */
const NOISE = { curvature: 3, slope: 12 };

function levelAt(counts: Int32Array, total: number, share: number): number {
  let level = 0;
  for (let seen = counts[0]; seen <= share * (total - 1);) seen += counts[++level];
  return level;
}

export function exposureOf({ data, channels }: Pixels): Exposure {
  const counts = [0, 1, 2].map(() => new Int32Array(256));
  const [reds, greens, blues] = counts;
  const [peaks, total, step] = [new Int32Array(256), data.length / channels, channels >> 1];
  let [white, tinted] = [0, 0];
  for (let at = 0; at < data.length; at += channels) {
    const red = data[at];
    const green = data[at + step];
    const blue = data[at + 2 * step];
    reds[red]++;
    greens[green]++;
    blues[blue]++;
    const peak = Math.max(red, green, blue);
    peaks[peak]++;
    if (Math.min(red, green, blue) >= CLIPPED) white++;
    else if (peak >= CLIPPED) tinted++;
  }
  const ranges = counts.map(
    (each) => levelAt(each, total, 1 - SPECKS) - levelAt(each, total, SPECKS),
  );
  return {
    range: Math.max(...ranges),
    mean: peaks.reduce((sum, count, level) => sum + count * level, 0) / total,
    shadow: levelAt(peaks, total, EXTREMES),
    highlight: levelAt(peaks, total, 1 - EXTREMES),
    clipped: (white + tinted) / total,
    white: white / total,
    foreground: levelAt(peaks, total, (1 - white / total) / 2),
  };
}

/**
 * Curvature over slope in the sharpest tile, so that a blurred background does not count. It does
 * not depend on contrast: a hard edge gives 1.4, and one blurred by σ pixels about 0.7 / σ.
 */
export function sharpnessOf({ width, height, values }: Grey): number {
  const [columns, rows] = [width, height].map((side) => Math.max(1, Math.floor(side / TILE_SIDE)));
  const edgeOf = (tile: number, tiles: number, side: number): number =>
    1 + Math.round((tile * (side - 2)) / tiles);
  let sharpest = 0;
  for (let row = 0; row < rows; row++) {
    const [top, bottom] = [edgeOf(row, rows, height), edgeOf(row + 1, rows, height)];
    for (let column = 0; column < columns; column++) {
      const [left, right] = [edgeOf(column, columns, width), edgeOf(column + 1, columns, width)];
      let curvature = 0;
      let slope = 0;
      for (let y = top; y < bottom; y++) {
        for (let at = y * width + left; at < y * width + right; at++) {
          const across = values[at + 1] - values[at];
          const down = values[at + width] - values[at];
          const bendAcross = across + values[at - 1] - values[at];
          const bendDown = down + values[at - width] - values[at];
          slope += across * across + down * down + NOISE.slope;
          curvature += bendAcross * bendAcross + bendDown * bendDown - NOISE.curvature;
        }
      }
      if (curvature > sharpest * slope) sharpest = curvature / slope;
    }
  }
  return Math.sqrt(sharpest);
}
