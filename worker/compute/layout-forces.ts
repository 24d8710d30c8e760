import { createMemory, kernelsOf } from './kernels/kernel.ts';
import type { Span } from './matrix.ts';
import { scramble, type Random } from './random.ts';
import { defineTask } from './task.ts';

/** A symmetric weighted graph: row r's edges lie from `starts[r]` up to `starts[r + 1]`. */
export interface Edges {
  starts: Int32Array;
  ends: Int32Array;
  /** From 0 to 1: how hard the edge pulls. */
  weights: Float32Array;
}

/** All that the forces read and write, in one shared memory. The numbers are addresses in it. */
export interface Field {
  memory: WebAssembly.Memory;
  rows: number;
  /** For each row and one more, the address of its edges: four ends, their four weights, and so on. */
  starts: number;
  /** x and y for each row, twice: an epoch reads one plane and writes the other. */
  planes: [number, number];
}

/** Only a row with thousands of copies has more, and it need not follow them all. */
const MOST_EDGES = 2048;
/** The points that push in one epoch. They lie at address 0, as four x, four y, and so on. */
const CROWD = 4096;
/** The kernel has this number and `CROWD` written into it. */
const PUSHES = 16;

/** Every row gets at least one group of four edges, filled up with edges of no weight. */
export function fieldOf({ starts, ends, weights }: Edges): Field {
  const rows = starts.length - 1;
  const degree = (row: number): number => Math.min(MOST_EDGES, starts[row + 1] - starts[row]);
  const bytesOf = (row: number): number => 32 * Math.max(1, Math.ceil(degree(row) / 4));
  const firstPlane = 8 * (CROWD + PUSHES);
  const startsAt = firstPlane + 16 * rows;
  const edgesAt = 64 * Math.ceil((startsAt + 4 * (rows + 1)) / 64);
  let bytes = edgesAt;
  for (let row = 0; row < rows; row++) bytes += bytesOf(row);

  const memory = createMemory(bytes, true);
  const [integers, floats] = [new Uint32Array(memory.buffer), new Float32Array(memory.buffer)];
  integers[startsAt / 4] = edgesAt;
  for (let row = 0, at = edgesAt; row < rows; row++) {
    for (let edge = 0, count = degree(row); edge < count; edge++) {
      const cell = (at >>> 2) + 8 * (edge >> 2) + (edge & 3);
      integers[cell] = 8 * ends[starts[row] + edge];
      floats[cell + 4] = weights[starts[row] + edge];
    }
    integers[startsAt / 4 + row + 1] = at += bytesOf(row);
  }
  return { memory, rows, starts: startsAt, planes: [firstPlane, firstPlane + 8 * rows] };
}

/** x and y for each row as `epoch` finds them. It is a view, which later epochs overwrite. */
export function pointsBefore({ memory, rows, planes }: Field, epoch: number): Float32Array {
  return new Float32Array(memory.buffer, planes[epoch % 2], 2 * rows);
}

/** Draws the points that push in `epoch`. A row takes a run of them, which needs no far fetch. */
export function drawCrowd(field: Field, epoch: number, random: Random): void {
  const [points, crowd] = [pointsBefore(field, epoch), new Float32Array(field.memory.buffer)];
  for (let at = 0; at < CROWD + PUSHES; at++) {
    const row = random.below(field.rows);
    const cell = 8 * (at >> 2) + (at & 3);
    crowd[cell] = points[2 * row];
    crowd[cell + 4] = points[2 * row + 1];
  }
}

export interface LayoutEpoch {
  field: Field;
  span: Span;
  epoch: number;
  /** Above 0. */
  rate: number;
  seed: number;
}

/**
 * One epoch of UMAP's descent, with similarity 1 / (1 + d²), for a span of rows. Every edge pulls by
 * its weight, where UMAP samples them. A row reads the others where the last epoch left them, so the
 * outcome does not depend on how the rows are shared out among threads.
 */
export const moveRows = defineTask(import.meta.url, 'move-rows', (input: LayoutEpoch) => {
  const { field, span, epoch, rate, seed } = input;
  const [from, into] = [field.planes[epoch % 2], field.planes[1 - (epoch % 2)]];
  kernelsOf('layout-forces', field.memory).move(
    span.start,
    span.end,
    field.starts,
    from,
    into,
    scramble(seed + epoch),
    rate,
  );
});
