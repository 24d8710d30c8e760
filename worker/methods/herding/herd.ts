import { floats, tensor, type Program } from '../../compute/device.ts';
import { spans } from '../../compute/matrix.ts';
import { PointCloud } from '../../compute/point-cloud.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { createPicks, type Picks, type Region } from '../greedy/greedy.ts';

const BLOCK_ROWS = 256;
const PICKS_PER_REPORT = 64;

export type Match = 'mean' | 'distribution';

/** Minus the squared distance serves as the linear kernel: the two differ by terms that cancel. */
function kernel(match: Match): Program<'similarities' | 'sums'> {
  return {
    key: `herding-${match}`,
    build(graph) {
      const scaled = graph.input('distances').mul(graph.input('scale'));
      const similarities = match === 'mean' ? scaled : scaled.map('Exp');
      return { similarities, sums: similarities.sum(1) };
    },
  };
}

/** Each point's similarity to every other, and the mean of that line. */
async function similarities(
  cloud: PointCloud,
  match: Match,
  { device, job }: TaskContext,
): Promise<{ lines: Float32Array[]; means: Float64Array }> {
  const { size, fromMean } = cloud;
  const variance = fromMean.reduce((sum, each) => sum + each, 0) / size;
  const scale = tensor(Float32Array.of(-1 / Math.max(variance, 1e-30)), 1);
  const [lines, means] = [[] as Float32Array[], new Float64Array(size)];
  for (const span of spans(size, BLOCK_ROWS)) {
    job.progress('', span.start / size / 2);
    const block = await cloud.squaredDistances(device, span);
    const distances = tensor(block, span.end - span.start, size);
    const made = await device.run(kernel(match), { distances, scale });
    floats(made.sums).forEach((sum, at) => {
      lines.push(floats(made.similarities).subarray(at * size, (at + 1) * size));
      means[span.start + at] = sum / size;
    });
  }
  return { lines, means };
}

/** Takes one more pick into each point's excess, and gives the point whose excess is least. */
function advance(excess: Float64Array, line: Float32Array, means: Float64Array): number {
  let [best, least] = [0, Infinity];
  for (let point = 0; point < excess.length; point++) {
    const value = (excess[point] += line[point] - means[point]);
    if (value < least) {
      best = point;
      least = value;
    }
  }
  return best;
}

/**
 * Always takes the point that brings the picks' mean nearest the mean of all, in the kernel's
 * space. After t picks that is the point x with the least excess, Σ k(pick, x) - (t + 1) mean k(·, x).
 * The loss is the squared gap between the means, in percent of a random subset's expected one.
 */
async function herd(
  { matrix, rows, count, settings: match }: Region<Match>,
  context: TaskContext,
): Promise<Picks> {
  const size = rows.length;
  const { lines, means } = await similarities(new PointCloud(matrix, rows), match, context);
  const overall = means.reduce((sum, mean) => sum + mean, 0) / size;
  const toItself = match === 'mean' ? 0 : 1;
  const { points, priorities, losses } = createPicks(count);
  const excess = new Float64Array(size);
  // |Σ (pick - mean)|²
  let drift = 0;
  let meansOfPicks = 0;
  let line: Float32Array = new Float32Array(size);

  for (let pick = 0; pick < count; pick++) {
    if (pick % PICKS_PER_REPORT === 0) context.job.progress('', (1 + pick / count) / 2);
    const point = (points[pick] = advance(excess, line, means));
    drift += toItself + 2 * (excess[point] - meansOfPicks) + (2 * pick + 1) * overall;
    meansOfPicks += means[point];
    excess[point] = Infinity;
    line = lines[point];

    const byChance = ((toItself - overall) * (pick + 1) * (size - pick - 1)) / (size - 1);
    losses[pick] = byChance > 0 ? (100 * Math.max(0, drift)) / byChance : 0;
    // Regions take turns in proportion to their sizes.
    priorities[pick] = size / (pick + 0.5);
  }
  return { points, priorities, losses };
}

export const herdTask = defineTask(import.meta.url, 'herd', herd);
