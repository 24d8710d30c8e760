import { aligned } from './align.ts';
import { highPass, localMeans, resampled, WHOLE, type Box, type Grey } from './grey.ts';

const DECAY = 0.55;
const STEPS = { rough: 6, fine: 3 };
/** Resampling blurs by an amount that depends on the shift, so both pictures are blurred more. */
const SOFTNESS = 1.3;
/** Detail fainter than this share of the picture's mean, or than the noise, is not amplified. */
const FAINT = { share: 0.1, noise: 2 };
const FEWEST_SHARED_PIXELS = 14;

/** Edges and texture, brought to the same strength all over, so that light and colour drop out. */
function detailOf(grey: Grey): Float32Array {
  const { values } = highPass(grey, DECAY);
  const squares = new Float32Array(values.length);
  let total = 0;
  for (let at = 0; at < values.length; at++) total += squares[at] = values[at] * values[at];
  const floor = (FAINT.share * total) / values.length + FAINT.noise;
  const strengths = localMeans({ ...grey, values: squares }, DECAY);
  for (let at = 0; at < values.length; at++) values[at] /= Math.sqrt(strengths[at] + floor);
  return values;
}

function correlationOf(a: Float32Array, b: Float32Array): number {
  let [aa, bb, ab] = [0, 0, 0];
  for (let at = 0; at < a.length; at++) {
    aa += a[at] * a[at];
    bb += b[at] * b[at];
    ab += a[at] * b[at];
  }
  return ab > 0 ? ab / Math.sqrt(aa * bb) : 0;
}

/** Along one side, what both pictures show, less the outermost pixel of each. */
function sharedStretch(
  start: number,
  length: number,
  side: number,
): { whole: [number, number]; part: [number, number]; pixels: number } {
  const from = Math.max(1 / side, start + length / side);
  const extent = Math.min(1 - 1 / side, start + length - length / side) - from;
  return {
    whole: [from, extent],
    part: [(from - start) / length, extent / length],
    pixels: Math.round((side * extent) / Math.max(1, length)),
  };
}

/**
 * One less the correlation of the detail that two pictures share, once `part` is aligned with
 * `whole` from about `start`. It is 1 if they are found to differ by well over `most`.
 */
export function mismatchOf(
  whole: Grey,
  part: Grey,
  start: Box,
  most: number,
): { mismatch: number; box: Box } {
  const side = whole.width;
  const halved = (grey: Grey): Grey => highPass(resampled(grey, WHOLE, side / 2, side / 2), DECAY);
  const rough = aligned(halved(whole), halved(part), start, STEPS.rough);
  if (1 - rough.correlation > most) return { mismatch: 1, box: start };
  const { box } = aligned(highPass(whole, DECAY), highPass(part, DECAY), rough.box, STEPS.fine);

  const across = sharedStretch(box.left, box.width, side);
  const down = sharedStretch(box.top, box.height, side);
  if (!(Math.min(across.pixels, down.pixels) >= FEWEST_SHARED_PIXELS)) return { mismatch: 1, box };
  const shown = (grey: Grey, which: 'whole' | 'part'): Float32Array => {
    const [[left, width], [top, height]] = [across[which], down[which]];
    const shared = { left, top, width, height };
    return detailOf(resampled(grey, shared, across.pixels, down.pixels, SOFTNESS));
  };
  return { mismatch: 1 - correlationOf(shown(whole, 'whole'), shown(part, 'part')), box };
}
