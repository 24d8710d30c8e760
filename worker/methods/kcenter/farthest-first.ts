import type { Device } from '../../compute/device.ts';
import { spans } from '../../compute/matrix.ts';
import { joinRows, positions, valuesAt } from '../../compute/order.ts';
import { PointCloud } from '../../compute/point-cloud.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { createPicks, type Greedy, type Picks, type Region } from '../greedy/greedy.ts';

const CANDIDATES = 384;
const BLOCK_ROWS = 1024;
const PICKED = -Infinity;

/** Lowers each point's squared distance to its nearest pick, given some new picks. */
async function cover(
  device: Device,
  cloud: PointCloud,
  gaps: Float32Array,
  picked: Int32Array,
): Promise<void> {
  for (const span of spans(cloud.size, BLOCK_ROWS)) {
    lowerToLeast(
      gaps.subarray(span.start, span.end),
      await cloud.squaredDistances(device, span, picked),
    );
  }
  for (const point of picked) gaps[point] = PICKED;
}

function lowerToLeast(gaps: Float32Array, lines: Float32Array): void {
  const width = lines.length / gaps.length;
  for (let point = 0, at = 0; point < gaps.length; point++) {
    let least = gaps[point];
    for (const end = at + width; at < end; at++) if (lines[at] < least) least = lines[at];
    gaps[point] = least;
  }
}

/** The points with the widest gaps, and a gap that no other point exceeds. */
function farthest(gaps: Float32Array): { candidates: Int32Array; bound: number } {
  const bound = gaps.toSorted()[Math.max(0, gaps.length - CANDIDATES)];
  const open = positions(gaps.length).filter((at) => gaps[at] >= bound && gaps[at] !== PICKED);
  const [above, level] = [
    open.filter((at) => gaps[at] > bound),
    open.filter((at) => gaps[at] === bound),
  ];
  return { candidates: joinRows([above, level]).slice(0, CANDIDATES).sort(), bound };
}

/**
 * Starts nearest the mean, and then always takes the point farthest from every pick. Gaps only
 * shrink, so the picks can be made among the farthest few for as long as one of those beats the
 * rest; the rest then catch up in one matrix product. The order is that of the plain algorithm.
 * `startGaps` are each point's squared distance to picks made elsewhere, from which it then goes on.
 */
async function farthestFirst(
  { matrix, rows, count, startGaps }: Region & { startGaps?: Float32Array },
  { device, job }: TaskContext,
): Promise<Picks> {
  const cloud = new PointCloud(matrix, rows);
  const { points, priorities, losses } = createPicks(count);
  const gaps = startGaps?.slice() ?? new Float32Array(cloud.size).fill(Infinity);
  points[0] = startGaps
    ? gaps.indexOf(gaps.reduce((widest, gap) => Math.max(widest, gap)))
    : cloud.centralPoint;

  for (let covered = 0, made = 1; covered < cloud.size;) {
    job.progress('', made / count);
    await cover(device, cloud, gaps, points.subarray(covered, made));
    covered = made;
    if (made === cloud.size) break;

    const { candidates, bound } = farthest(gaps);
    const between = await cloud.squaredDistances(device, candidates, candidates);
    const own = valuesAt(gaps, candidates);
    for (;;) {
      let best = 0;
      for (let at = 1; at < own.length; at++) if (own[at] > own[best]) best = at;
      if (own[best] < bound || own[best] === PICKED) break;
      losses[made - 1] = Math.sqrt(Math.max(0, own[best]));
      if (made === count) return { points, priorities, losses };
      priorities[made] = losses[made - 1];
      points[made++] = candidates[best];
      lowerToLeast(own, between.subarray(best * own.length, (best + 1) * own.length));
      own[best] = PICKED;
    }
  }
  return { points, priorities, losses };
}

export const farthestFirstTask = defineTask(import.meta.url, 'farthest-first', farthestFirst);

export const farthestFirstGreedy: Greedy = {
  name: 'farthest-first 1',
  task: farthestFirstTask,
  settings: undefined,
  mostRows: 65_536,
};
