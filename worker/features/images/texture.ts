import type { Plane } from './planes.ts';

/** Light and dark thin lines, each in four directions. */
export const LINE_KINDS = 8;

/**
 * How strongly each cell holds each kind of line, from second differences, into zeroed `into`.
 * Gradients see steps; this sees stripes, seams, specks and grain. `cells` divides the side.
 */
export function lineStrengths({ side, values }: Plane, cells: number, into: Float32Array): void {
  const size = side / cells;
  const steps = [1, side + 1, side, side - 1];
  for (let y = 1; y < side - 1; y++) {
    for (let cell = 0; cell < cells; cell++) {
      const start = y * side + Math.max(1, cell * size);
      const end = y * side + Math.min(side - 1, (cell + 1) * size);
      let kind = (Math.floor(y / size) * cells + cell) * LINE_KINDS;
      for (const step of steps) {
        let signed = 0;
        let squared = 0;
        for (let at = start; at < end; at++) {
          const bump = 2 * values[at] - values[at - step] - values[at + step];
          signed += bump * Math.abs(bump);
          squared += bump * bump;
        }
        into[kind++] += squared + signed;
        into[kind++] += squared - signed;
      }
    }
  }
  for (let at = 0; at < into.length; at++) {
    into[at] = Math.sqrt(Math.sqrt(into[at] / (2 * size * size))) / cells;
  }
}
