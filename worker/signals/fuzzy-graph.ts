import type { Work } from '../compute/compute.ts';
import type { Job } from '../compute/job.ts';
import { fieldOf, type Edges, type Field } from '../compute/layout-forces.ts';
import { sharedFloats, spans, toShared } from '../compute/matrix.ts';
import { defineTask } from '../compute/task.ts';
import type { Neighbours } from './neighbours.ts';

const TASK_ROWS = 8192;
const LINKS_BETWEEN_CHECKS = 2 ** 18;

/**
 * UMAP's membership strengths, exp(-(d - nearest d) / width), with each row's width chosen so
 * that its strengths add up to log2 of its neighbourhood's size.
 */
function memberships({ size, distances }: Pick<Neighbours, 'size' | 'distances'>): Float32Array {
  const strengths = new Float32Array(distances.length);
  const target = Math.log2(size + 1);
  for (let start = 0; start < distances.length; start += size) {
    let nearest = 0;
    for (let at = start; at < start + size && nearest === 0; at++) nearest = distances[at];
    // The sum is convex and falling in 1 / width, so Newton's method from 0 never overshoots.
    let sharpness = 0;
    for (let round = 0; round < 12; round++) {
      let sum = 0;
      let slope = 0;
      for (let at = start; at < start + size; at++) {
        const beyond = distances[at] > nearest ? distances[at] - nearest : 0;
        const strength = beyond === Infinity ? 0 : Math.exp(-beyond * sharpness);
        strengths[at] = strength;
        sum += strength;
        if (strength > 0) slope += beyond * strength;
      }
      if (sum - target < 0.02 || slope < 1e-12) break;
      sharpness += (sum - target) / slope;
    }
  }
  return strengths;
}

const findMemberships = defineTask(import.meta.url, 'memberships', memberships);

interface Links extends Pick<Neighbours, 'size' | 'rows'> {
  strengths: Float32Array;
}

/** Joins both directions of every link by fuzzy union, a + b - ab. */
function symmetrise({ size, rows, strengths }: Links, job: Job): Edges {
  const rowCount = rows.length / size;
  const reverse = new Int32Array(rows.length).fill(-1);
  const starts = new Int32Array(rowCount + 1);
  for (let link = 0; link < rows.length; link++) {
    if (link % LINKS_BETWEEN_CHECKS === 0) job.throwIfCancelled();
    const row = (link / size) | 0;
    const other = rows[link];
    if (other < 0) continue;
    for (let at = other * size; at < (other + 1) * size; at++)
      if (rows[at] === row) reverse[link] = at;
    starts[row + 1]++;
    if (reverse[link] < 0) starts[other + 1]++;
  }
  for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];

  const [ends, weights] = [new Int32Array(starts[rowCount]), new Float32Array(starts[rowCount])];
  const next = starts.slice();
  const add = (row: number, other: number, weight: number): void => {
    ends[next[row]] = other;
    weights[next[row]++] = weight;
  };
  for (let link = 0; link < rows.length; link++) {
    if (link % LINKS_BETWEEN_CHECKS === 0) job.throwIfCancelled();
    if (rows[link] < 0) continue;
    const back = reverse[link] < 0 ? 0 : strengths[reverse[link]];
    const weight = strengths[link] + back - strengths[link] * back;
    add((link / size) | 0, rows[link], weight);
    if (reverse[link] < 0) add(rows[link], (link / size) | 0, weight);
  }
  return { starts, ends, weights };
}

const joinLinks = defineTask(import.meta.url, 'join-links', (links: Links, { job }) =>
  fieldOf(symmetrise(links, job)),
);

/** UMAP's graph, set out for the layout's forces. */
export async function fuzzyGraph({ compute, job }: Work, neighbours: Neighbours): Promise<Field> {
  const { size, distances } = neighbours;
  const parts = spans(distances.length, TASK_ROWS * size);
  const inputs = parts.map(({ start, end }) => ({ size, distances: distances.slice(start, end) }));
  const strengths = sharedFloats(distances.length);
  const found = await compute.map(findMemberships, inputs, job);
  found.forEach((part, at) => strengths.set(part, parts[at].start));
  return compute.run(joinLinks, { size, rows: toShared(neighbours.rows), strengths }, job);
}
