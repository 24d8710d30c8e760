import { joinRows, positions, sortedBy } from '../../compute/order.ts';
import { defineTask } from '../../compute/task.ts';
import type { Picks } from './greedy.ts';

/** The rows of one class in the order that they are picked. */
export interface Order {
  /** The whole class, or only the leading rows. */
  rows: Int32Array;
  /** After each pick: the regions' losses, averaged by their sizes. */
  losses: Float32Array;
  /** Every row of the class, by region. */
  regions: Int32Array[];
}

interface Ordered {
  regions: Int32Array[];
  picks: Picks[];
  /** The regions, in the order in which each gives its first pick. */
  opening: Int32Array;
}

/**
 * One pick from each region, and then always the next pick with the highest priority. It ends
 * where a region that was ordered only in part runs out, since what follows is not known.
 */
export function mergePicks({ regions, picks, opening }: Ordered): Order {
  const regionOf = joinRows(
    picks.map(({ points }, region) => new Int32Array(points.length - 1).fill(region)),
  );
  const urgency = new Float32Array(regionOf.length);
  let filled = 0;
  for (const { priorities } of picks) {
    for (const priority of priorities.subarray(1)) urgency[filled++] = -priority;
    // Rounding must not let a pick overtake an earlier one of its own region.
    for (let at = filled - priorities.length + 2; at < filled; at++)
      urgency[at] = Math.max(urgency[at], urgency[at - 1]);
  }
  const later = sortedBy(positions(regionOf.length), urgency).map((at) => regionOf[at]);
  const turns = joinRows([opening, later]);

  const size = regions.reduce((sum, rows) => sum + rows.length, 0);
  const lossOf = (region: number, pick: number): number =>
    (picks[region].losses[Math.max(0, pick)] * regions[region].length) / size;
  const [rows, losses] = [new Int32Array(turns.length), new Float32Array(turns.length)];
  const taken = new Int32Array(regions.length);
  let loss = regions.reduce((sum, _, region) => sum + lossOf(region, 0), 0);
  let length = 0;
  for (const region of turns) {
    const { points } = picks[region];
    const pick = taken[region]++;
    loss += lossOf(region, pick) - lossOf(region, pick - 1);
    rows[length] = regions[region][points[pick]];
    losses[length++] = Math.max(0, loss);
    if (pick + 1 === points.length && points.length < regions[region].length) break;
  }
  return { rows: rows.slice(0, length), losses: losses.slice(0, length), regions };
}

export const mergeTask = defineTask(import.meta.url, 'merge-picks', mergePicks);
