import type { Pixels } from '../embedding.ts';

/** Every picture is described at this many pixels a side. */
export const SIDE = 64;

/** A square of one channel, top row first. */
export interface Plane {
  side: number;
  values: Float32Array;
}

export function createPlane(side: number): Plane {
  return { side, values: new Float32Array(side * side) };
}

/** Where each of `count` evenly spread positions falls between the centres of `length` cells. */
export interface Taps {
  before: Int32Array;
  after: Int32Array;
  /** The weight of `after`. */
  share: Float32Array;
}

const knownTaps = new Map<number, Taps>();

export function tapsOf(count: number, length: number): Taps {
  const key = count * (SIDE + 1) + length;
  let taps = knownTaps.get(key);
  if (taps) return taps;
  const places = Array.from({ length: count }, (_, at) =>
    Math.min(length - 1, Math.max(0, ((at + 0.5) * length) / count - 0.5)),
  );
  taps = {
    before: Int32Array.from(places, Math.floor),
    after: Int32Array.from(places, Math.ceil),
    share: Float32Array.from(places, (place) => place % 1),
  };
  knownTaps.set(key, taps);
  return taps;
}

const widened = new Float32Array(SIDE * SIDE);

/** Fills `into` with a weighted sum of red, green and blue (0 to 1), stretched bilinearly. */
export function mixChannels(pixels: Pixels, weights: readonly number[], into: Plane): void {
  const { data, width, height, channels } = pixels;
  const { side, values } = into;
  const [red, green, blue] = weights.map((weight) => weight / 255);
  const step = channels === 3 ? 1 : 0;
  for (let at = 0, from = 0; at < width * height; at++, from += channels) {
    values[at] = red * data[from] + green * data[from + step] + blue * data[from + 2 * step];
  }
  if (width === side && height === side) return;

  const across = tapsOf(side, width);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < side; x++) {
      const left = values[y * width + across.before[x]];
      const right = values[y * width + across.after[x]];
      widened[y * side + x] = left + across.share[x] * (right - left);
    }
  }
  const down = tapsOf(side, height);
  for (let y = 0; y < side; y++) {
    const above = down.before[y] * side;
    const below = down.after[y] * side;
    const share = down.share[y];
    for (let x = 0; x < side; x++) {
      values[y * side + x] = widened[above + x] + share * (widened[below + x] - widened[above + x]);
    }
  }
}

/** Fills `into`, whose side divides that of `from`, with the means of blocks. */
export function average(from: Plane, into: Plane): void {
  const factor = from.side / into.side;
  const { side, values } = into;
  const source = from.values;
  values.fill(0);
  for (let y = 0, at = 0; y < from.side; y++) {
    const start = Math.floor(y / factor) * side;
    for (let cell = start; cell < start + side; cell++) {
      let sum = 0;
      for (const end = at + factor; at < end; at++) sum += source[at];
      values[cell] += sum / (factor * factor);
    }
  }
}
