import { solveSymmetric } from '../../compute/cholesky.ts';
import type { Box, Grey } from './grey.ts';

/** Keeps a step short along a direction in which the pictures have no edges. */
const DAMPING = 0.01;
/** Of the picture's side. A step that moves no corner by more than this is the last. */
const SETTLED = 0.004;
/** A full step is only right for equal pictures; for less alike ones it is too short. */
const MOST_LENGTHENING = 2;

export interface Alignment {
  /** Where the part lies in the whole. It may reach over the edge. */
  box: Box;
  /** Of the pixels that overlap, before the last step. */
  correlation: number;
}

/** The pixels of a side of the part that lie within the whole, without its outermost ones. */
function overlapOf(start: number, length: number, side: number): [first: number, last: number] {
  const pixelAt = (place: number): number => ((place / side - start) / length) * side - 0.5;
  return [
    Math.max(1, Math.ceil(pixelAt(0.501))),
    Math.min(side - 2, Math.floor(pixelAt(side - 0.501))),
  ];
}

/** One Gauss-Newton step in the box's two shifts and two scales, with the contrast left free. */
function stepped(whole: Grey, part: Grey, box: Box): Alignment & { moved: number } {
  const [side, source, target] = [part.width, whole.values, part.values];
  const [left, right] = overlapOf(box.left, box.width, side);
  const [top, bottom] = overlapOf(box.top, box.height, side);
  // The four columns of the Jacobian are the gradients g and h, and those times x and y.
  let gg = 0,
    ggx = 0,
    ggxx = 0,
    hh = 0,
    hhy = 0,
    hhyy = 0,
    gh = 0,
    ghx = 0,
    ghy = 0,
    ghxy = 0;
  let ga = 0,
    gax = 0,
    ha = 0,
    hay = 0,
    gb = 0,
    gbx = 0,
    hb = 0,
    hby = 0;
  let aa = 0,
    bb = 0,
    ab = 0;
  for (let row = top; row <= bottom; row++) {
    const y = (row + 0.5) / side - 0.5;
    const down = (box.top + (y + 0.5) * box.height) * side - 0.5;
    const line = (down | 0) * side;
    const lower = down - (down | 0);
    for (let column = left, at = row * side + left; column <= right; column++, at++) {
      const x = (column + 0.5) / side - 0.5;
      const across = (box.left + (x + 0.5) * box.width) * side - 0.5;
      const from = line + (across | 0);
      const further = across - (across | 0);
      const above = source[from] + further * (source[from + 1] - source[from]);
      const below = source[from + side] + further * (source[from + side + 1] - source[from + side]);
      const a = above + lower * (below - above);
      const b = target[at];
      const g = target[at + 1] - target[at - 1];
      const h = target[at + side] - target[at - side];
      const gx = g * x;
      const hy = h * y;
      gg += g * g;
      ggx += g * gx;
      ggxx += gx * gx;
      hh += h * h;
      hhy += h * hy;
      hhyy += hy * hy;
      gh += g * h;
      ghx += gx * h;
      ghy += g * hy;
      ghxy += gx * hy;
      ga += g * a;
      gax += gx * a;
      ha += h * a;
      hay += hy * a;
      gb += g * b;
      gbx += gx * b;
      hb += h * b;
      hby += hy * b;
      aa += a * a;
      bb += b * b;
      ab += a * b;
    }
  }
  if (!(ab > 0)) return { box, correlation: 0, moved: 0 };
  const correlation = ab / Math.sqrt(aa * bb);
  const gain = Math.sqrt(bb / aa) * Math.min(MOST_LENGTHENING, 1 / correlation);
  const ridge = DAMPING * (gg + hh);
  // prettier-ignore
  const normal = Float64Array.of(
    gg + ridge, ggx, gh, ghy,
    ggx, ggxx + ridge / 12, ghx, ghxy,
    gh, ghx, hh + ridge, hhy,
    ghy, ghxy, hhy, hhyy + ridge / 12,
  );
  const errors = Float64Array.of(
    gb - gain * ga,
    gbx - gain * gax,
    hb - gain * ha,
    hby - gain * hay,
  );
  // The gradients are differences over two pixels.
  const step = solveSymmetric(normal, 4, errors);
  const [shiftX, growX, shiftY, growY] = [0, 1, 2, 3].map((at) => (2 * step[at]) / side);
  return {
    box: {
      left: box.left + box.width * (shiftX - growX / 2),
      top: box.top + box.height * (shiftY - growY / 2),
      width: box.width * (1 + growX),
      height: box.height * (1 + growY),
    },
    correlation,
    moved: Math.max(Math.abs(shiftX) + Math.abs(growX) / 2, Math.abs(shiftY) + Math.abs(growY) / 2),
  };
}

/**
 * Moves and stretches `box` until `part` best matches what `whole` shows there: Lucas-Kanade, on
 * high-passed squares of one size. The start must be right to within about a pixel and a half.
 */
export function aligned(whole: Grey, part: Grey, start: Box, mostSteps: number): Alignment {
  let found = stepped(whole, part, start);
  for (let step = 1; step < mostSteps && found.moved > SETTLED; step++)
    found = stepped(whole, part, found.box);
  return found;
}
