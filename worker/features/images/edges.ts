import { tapsOf, type Plane } from './planes.ts';

export interface EdgeGrid {
  /** Cells a side. */
  cells: number;
  directions: number;
  /** Whether dark-to-light differs from light-to-dark. */
  signed: boolean;
}

/** Cells with less contrast than this stay faint, so that JPEG noise in a sky is not an edge. */
const FAINT_GRADIENT = 0.02;

/** atan2 in turns, from 0 to 1, within a degree; the exact one is slow. */
function turnsOf(down: number, across: number): number {
  const ratio = (Math.abs(down) - Math.abs(across)) / (Math.abs(down) + Math.abs(across));
  const quarter = 0.125 + ratio * (0.15625 - 0.03125 * ratio * ratio);
  const half = across < 0 ? 0.5 - quarter : quarter;
  return down < 0 ? 1 - half : half;
}

/** Each gradient votes for its two nearest directions in its four nearest cells. */
function vote({ side, values }: Plane, grid: EdgeGrid, into: Float32Array): void {
  const { cells, directions } = grid;
  const { before, after, share } = tapsOf(side, cells);
  const binsPerTurn = grid.signed ? directions : 2 * directions;
  const line = new Float32Array(cells * directions);
  for (let y = 0; y < side; y++) {
    const here = y * side;
    const above = Math.max(y - 1, 0) * side;
    const below = Math.min(y + 1, side - 1) * side;
    for (let x = 0; x < side; x++) {
      const across = values[here + Math.min(x + 1, side - 1)] - values[here + Math.max(x - 1, 0)];
      const down = values[below + x] - values[above + x];
      if (across === 0 && down === 0) continue;
      const strength = Math.sqrt(across * across + down * down);
      const bin = turnsOf(down, across) * binsPerTurn;
      const whole = bin | 0;
      const first = whole % directions;
      const second = first + 1 === directions ? 0 : first + 1;
      const forSecond = strength * (bin - whole);
      const forFirst = strength - forSecond;
      const left = before[x] * directions;
      const right = after[x] * directions;
      line[left + first] += forFirst * (1 - share[x]);
      line[left + second] += forSecond * (1 - share[x]);
      line[right + first] += forFirst * share[x];
      line[right + second] += forSecond * share[x];
    }
    for (let at = 0; at < line.length; at++) {
      into[before[y] * line.length + at] += line[at] * (1 - share[y]);
      into[after[y] * line.length + at] += line[at] * share[y];
      line[at] = 0;
    }
  }
}

/**
 * Histograms of gradient directions, cell by cell, into zeroed `into`; at most 1 long in all.
 * Each is divided by a mix of its own contrast and the picture's, so that lighting matters little
 * while strong edges still stand out. Square roots make Euclidean distance Hellinger's.
 */
export function edgeHistograms(plane: Plane, grid: EdgeGrid, into: Float32Array): void {
  vote(plane, grid, into);
  const { cells, directions } = grid;
  let total = 0;
  for (let at = 0; at < into.length; at++) total += into[at];
  const floor = (FAINT_GRADIENT * plane.side ** 2 + 0.5 * total) / cells ** 2;
  for (let start = 0; start < into.length; start += directions) {
    let contrast = 0;
    for (let at = start; at < start + directions; at++) contrast += into[at];
    const factor = 1 / ((contrast + floor) * cells * cells);
    for (let at = start; at < start + directions; at++) into[at] = Math.sqrt(into[at] * factor);
  }
}
