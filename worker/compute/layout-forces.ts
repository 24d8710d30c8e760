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

/** Only a row with thousands of copies has more, and it need not follow them all. */
const MOST_EDGES = 2048;
const PUSHES_PER_PULL = 2;
/** Makes two pushes as strong as UMAP's five. */
const PUSH_STRENGTH = 2.5;
/** Bounds the push between close rows at about 4, where UMAP clips it, without a branch. */
const SOFTENING = 0.06;

/**
 * One epoch of UMAP's descent, with similarity 1 / (1 + d²), for a span of rows. A row reads the
 * others where the last epoch left them and draws its own random numbers, so the outcome does not
 * depend on how the rows are shared out among threads.
 */
export const moveRows = defineTask(import.meta.url, 'move-rows', (input: LayoutEpoch) => {
  const { from, into, span, epoch, rate } = input;
  const { starts, ends, weights } = input.edges;
  const rowShare = from.length / 2 / 2 ** 31;
  const due = new Int32Array(MOST_EDGES);
  const epochSeed = scramble(input.seed + epoch);
  for (let row = span.start; row < span.end; row++) {
    let x = from[2 * row];
    let y = from[2 * row + 1];
    let state = scramble(epochSeed ^ row) | 0;

    // Whether an edge is due is too irregular to branch on, so the due ones are listed first.
    let pulls = 0;
    const lastEdge = Math.min(starts[row + 1], starts[row] + due.length);
    for (let edge = starts[row]; edge < lastEdge; edge++) {
      due[pulls] = 2 * ends[edge];
      pulls += (((epoch + 1) * weights[edge]) | 0) - ((epoch * weights[edge]) | 0);
    }

    let pullX = 0;
    let pullY = 0;
    let stiffness = 0;
    for (let pull = 0; pull < pulls; pull++) {
      const dx = from[due[pull]] - x;
      const dy = from[due[pull] + 1] - y;
      const force = (4 * rate) / (1 + dx * dx + dy * dy);
      pullX += force * dx;
      pullY += force * dy;
      stiffness += force;
    }
    // An implicit step, which never carries the row past its neighbours.
    x += pullX / (1 + stiffness);
    y += pullY / (1 + stiffness);

    let pushX = 0;
    let pushY = 0;
    for (let push = 0; push < PUSHES_PER_PULL * pulls; push++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      const other = ((state >>> 1) * rowShare) | 0;
      const dx = x - from[2 * other];
      const dy = y - from[2 * other + 1];
      const squared = dx * dx + dy * dy;
      const force = 2 / ((SOFTENING + squared) * (1 + squared));
      pushX += force * dx;
      pushY += force * dy;
    }
    into[2 * row] = x + PUSH_STRENGTH * rate * pushX;
    into[2 * row + 1] = y + PUSH_STRENGTH * rate * pushY;
  }
});
