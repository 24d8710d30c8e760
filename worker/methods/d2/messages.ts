import { FallingQueue } from '../../compute/falling-queue.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import type { Neighbours } from '../../signals/neighbours.ts';

const ROWS_PER_REPORT = 4096;

export interface Passing {
  /** With distances in units of the typical one. */
  graph: Neighbours;
  hardness: Float32Array;
  /** The rows to choose among. Edges to any others are ignored, and ties go to the earlier row. */
  rows: Int32Array;
  quota: number;
  neighbours: number;
  gamma: number;
}

/**
 * Forward: a row's worth is its hardness plus each neighbour's, times exp(-distance²). Reverse: the
 * worthiest row is kept, and its neighbours lose its worth, times exp(-gamma × distance²).
 */
export function passMessages(
  { graph, hardness, rows, quota, neighbours, gamma }: Passing,
  { job }: Pick<TaskContext, 'job'>,
): Int32Array {
  const placeOf = new Map(Array.from(rows, (row, at) => [row, at]));
  const eachNeighbour = (at: number, visit: (other: number, squared: number) => void): void => {
    const first = rows[at] * graph.size;
    for (let edge = first; edge < first + Math.min(neighbours, graph.size); edge++) {
      const other = placeOf.get(graph.rows[edge]);
      if (other !== undefined) visit(other, graph.distances[edge] ** 2);
    }
  };

  const worth = Float64Array.from(rows, (row) => hardness[row]);
  for (let at = 0; at < rows.length; at++) {
    if (at % ROWS_PER_REPORT === 0) job.progress('', at / (rows.length + quota));
    eachNeighbour(
      at,
      (other, squared) => (worth[at] += Math.exp(-squared) * hardness[rows[other]]),
    );
  }

  const queue = new FallingQueue((at) => worth[at]);
  for (let at = 0; at < rows.length; at++) queue.offer(at);
  return new Int32Array(quota).map((_, pick) => {
    if (pick % ROWS_PER_REPORT === 0)
      job.progress('', (rows.length + pick) / (rows.length + quota));
    const best = queue.best();
    // A worth below zero would raise the neighbours that it is meant to hold back.
    const message = Math.max(0, worth[best]);
    eachNeighbour(best, (other, squared) => (worth[other] -= Math.exp(-gamma * squared) * message));
    worth[best] = -Infinity;
    return rows[best];
  });
}

export const passingTask = defineTask(import.meta.url, 'pass-messages', passMessages);
