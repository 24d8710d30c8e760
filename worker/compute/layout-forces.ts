import type { Span } from './matrix.ts';
import { scramble } from './random.ts';
import { defineTask } from './task.ts';

/** A symmetric weighted graph: row r's edges lie from `starts[r]` up to `starts[r + 1]`. */
export interface Edges {
  starts: Int32Array;
  ends: Int32Array;
  /** From 0 to 1: the share of epochs in which the edge pulls. */
  weights: Float32Array;
}

export interface LayoutEpoch {
  edges: Edges;
  from: Float32Array;
  into: Float32Array;
  span: Span;
  epoch: number;
  rate: number;
  seed: number;
}

const PUSHES_PER_PULL = 3;
/** Makes three pushes about as strong as UMAP's five. */
const PUSH_STRENGTH = 1.5;
const LONGEST_STEP = 4;

/**
 * One epoch of UMAP's descent, with similarity 1 / (1 + d²), for a span of rows. A row reads the
 * others where the last epoch left them and draws its own random numbers, so the outcome does not
 * depend on how the rows are shared out among threads.
 */
export const moveRows = defineTask(import.meta.url, 'move-rows', (input: LayoutEpoch) => {
  const { from, into, span, epoch, rate } = input;
  const { starts, ends, weights } = input.edges;
  const rowShare = from.length / 2 / 2 ** 31;
  const epochSeed = scramble(input.seed + epoch);
  for (let row = span.start; row < span.end; row++) {
    let x = from[2 * row];
    let y = from[2 * row + 1];
    let state = scramble(epochSeed ^ row) | 0;
    let pulls = 0;
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      const weight = weights[edge];
      if ((((epoch + 1) * weight) | 0) === ((epoch * weight) | 0)) continue;
      const dx = x - from[2 * ends[edge]];
      const dy = y - from[2 * ends[edge] + 1];
      // Never past the neighbour, which stands still for this epoch.
      const pull = Math.min(1, (4 * rate) / (1 + dx * dx + dy * dy));
      x -= pull * dx;
      y -= pull * dy;
      pulls++;
    }
    let pushX = 0;
    let pushY = 0;
    for (let push = 0; push < PUSHES_PER_PULL * pulls; push++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      const other = ((state >>> 1) * rowShare) | 0;
      if (other === row) continue;
      const dx = x - from[2 * other];
      const dy = y - from[2 * other + 1];
      const squared = dx * dx + dy * dy;
      const force = 2 / ((0.001 + squared) * (1 + squared));
      pushX += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, force * dx));
      pushY += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, force * dy));
    }
    into[2 * row] = x + PUSH_STRENGTH * rate * pushX;
    into[2 * row + 1] = y + PUSH_STRENGTH * rate * pushY;
  }
});
