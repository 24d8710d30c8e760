import { FallingQueue } from '../../compute/falling-queue.ts';
import { spans } from '../../compute/matrix.ts';
import { PointCloud } from '../../compute/point-cloud.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { createPicks, MOST_PAIRED_ROWS } from '../greedy/greedy.ts';
import type { Greedy, Picks, Region } from '../greedy/greedy.ts';

const BLOCK_ROWS = 256;
const PICKS_PER_REPORT = 16;

/** The points that lie nearer to a candidate than to any pick, with their squared distances. */
interface Clients {
  points: Uint16Array;
  distances: Float32Array;
  count: number;
}

type Scratch = Omit<Clients, 'count'>;

/** Appends one candidate's clients to `scratch` at `end`, and gives the new end. */
function appendClients(
  line: Float32Array,
  gaps: Float32Array,
  scratch: Scratch,
  end: number,
): number {
  const { points, distances } = scratch;
  // Written without a branch, which the processor could not predict.
  for (let point = 0; point < line.length; point++) {
    const distance = line[point];
    points[end] = point;
    distances[end] = distance;
    end = (end + +(distance < gaps[point])) | 0;
  }
  return end;
}

/** The clients of a block of candidates. They share two buffers, as many small ones are slow. */
function clientsAmong(lines: Float32Array, gaps: Float32Array, scratch: Scratch): Clients[] {
  let filled = 0;
  const ranges = spans(lines.length, gaps.length).map(({ start, end }) => [
    filled,
    (filled = appendClients(lines.subarray(start, end), gaps, scratch, filled)),
  ]);
  const [points, distances] = [scratch.points.slice(0, filled), scratch.distances.slice(0, filled)];
  return ranges.map(([start, end]) => ({
    points: points.subarray(start, end),
    distances: distances.subarray(start, end),
    count: end - start,
  }));
}

/** What picking the candidate would save. Clients that it has lost are dropped for good. */
function savingFor(clients: Clients, gaps: Float32Array): number {
  const { points, distances, count } = clients;
  let saving = 0;
  let left = 0;
  for (let at = 0; at < count; at++) {
    const point = points[at];
    const distance = distances[at];
    const saved = gaps[point] - distance;
    const stays = +(saved > 0);
    points[left] = point;
    distances[left] = distance;
    saving += stays * saved;
    left = (left + stays) | 0;
  }
  clients.count = left;
  return saving;
}

/**
 * Always takes the point that most lowers the sum of squared distances to the nearest pick. That
 * is exact greedy facility location, with a constant minus the squared distance as similarity.
 */
async function facilityOrder(
  { matrix, rows, count }: Region,
  { device, job }: TaskContext,
): Promise<Picks> {
  const cloud = new PointCloud(matrix, rows);
  const { size } = cloud;
  const { points, priorities, losses } = createPicks(count);
  // The sum of squared distances to one point is least for the point nearest the mean.
  const first = (points[0] = cloud.centralPoint);
  const gaps = await cloud.squaredDistances(device, Int32Array.of(first));
  let total = gaps.reduce((sum, gap) => sum + gap, 0);
  losses[0] = total / size;

  const clients: (Clients | undefined)[] = [];
  const queue = new FallingQueue((point) =>
    clients[point] ? savingFor(clients[point], gaps) : -Infinity,
  );
  const scratch = {
    points: new Uint16Array(BLOCK_ROWS * size),
    distances: new Float32Array(BLOCK_ROWS * size),
  };
  for (const span of spans(size, BLOCK_ROWS)) {
    job.progress('', span.start / size / 2);
    const lines = await cloud.squaredDistances(device, span);
    clients.push(...clientsAmong(lines, gaps, scratch));
    for (let point = span.start; point < span.end; point++) queue.offer(point);
  }
  clients[first] = undefined;

  for (let pick = 1; pick < count; pick++) {
    if (pick % PICKS_PER_REPORT === 0) job.progress('', (1 + pick / count) / 2);
    const point = (points[pick] = queue.best());
    const won = clients[point] as Clients;
    const saving = savingFor(won, gaps);
    clients[point] = undefined;
    for (let at = 0; at < won.count; at++) gaps[won.points[at]] = won.distances[at];
    priorities[pick] = saving;
    total -= saving;
    losses[pick] = total / size;
  }
  return { points, priorities, losses };
}

export const facilityGreedy: Greedy = {
  name: 'facility-location 1',
  task: defineTask(import.meta.url, 'facility-order', facilityOrder),
  settings: undefined,
  mostRows: MOST_PAIRED_ROWS,
};
