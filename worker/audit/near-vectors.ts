import { rowOf } from '../compute/matrix.ts';
import { defineTask } from '../compute/task.ts';
import { islandsOf } from './islands.ts';
import { distanceBetween, quantileOf, reachOf, type Cloud } from './points.ts';
import { FARTHEST_SCORED, rankedLinks, similarityOf, type Link } from './similarity.ts';

/** How often an ordinary point of smoothly spread data may pass for a copy. */
const CHANCE = 0.002;
const LARGEST_RATIO = 0.6;
/** However lonely a pair is, it is no copy at over this share of the spread. */
const FARTHEST = 0.2;
/** In fewer dimensions close rows are normal, and only differences of rounding count. */
const FEWEST_DIMENSIONS = 3;
const ROUNDING = { ratio: 0.001, farthest: 0.00005 };
/** A closed crowd is firmer evidence than a pair, unless it is large enough to be a class. */
const CROWD = { ratio: 0.4, farthest: 0.25, share: 0.05, points: 64 };
/** Beyond the limit, only so many neighbours are scored, and only those within `ratio`. */
const BEYOND = { neighbours: 2, ratio: 0.8 };
const SAMPLED_POINTS = 5000;
const TIE = 1e-4;

/**
 * The number of dimensions that the points locally fill. In m dimensions, j ln(d[j+1] / d[j]) is
 * exponential with rate m, for the distance d[j] to the j-th neighbour. Copies disturb one step of
 * a list, which the median passes over; ties, as on a grid, say nothing. Neighbours in a table of
 * categories and counts differ in only a few columns, and fill no more dimensions than those.
 */
function localDimensions({ matrix, graph: { size, rows, distances } }: Cloud): number {
  const steps: number[] = [];
  const differing: number[] = [];
  for (let point = 0; point < matrix.rows; point += Math.ceil(matrix.rows / SAMPLED_POINTS)) {
    const third = rowOf(matrix, rows[point * size + Math.min(2, size - 1)]);
    differing.push(rowOf(matrix, point).filter((value, at) => value !== third[at]).length);
    for (let rank = 1; rank < size; rank++) {
      const step = Math.log(distances[point * size + rank] / distances[point * size + rank - 1]);
      if (step > TIE) steps.push(rank * step);
    }
  }
  if (steps.length === 0) return 0;
  const [step, columns] = [steps, differing].map((all) => quantileOf(Float32Array.from(all), 0.5));
  return Math.min(columns, Math.LN2 / step);
}

interface NearVectors {
  links: Link[];
  /** For each point, the distance at which another meets the default threshold. */
  limits: Float32Array;
  tooFewDimensions: boolean;
}

/**
 * Links points that are closer than chance allows. Of k neighbours in m dimensions, the first lies
 * within a ratio r of the last one's distance with a chance of about (k - 1) r^m.
 */
export const nearVectors = defineTask(
  import.meta.url,
  'near-vectors',
  (cloud: Cloud, { job }): NearVectors => {
    const { matrix, graph, spread } = cloud;
    const dimensions = localDimensions(cloud);
    const tooFewDimensions = dimensions < FEWEST_DIMENSIONS;
    const ratio = tooFewDimensions
      ? ROUNDING.ratio
      : Math.min(LARGEST_RATIO, (CHANCE / (graph.size - 1)) ** (1 / dimensions));
    const farthest = spread * (tooFewDimensions ? ROUNDING.farthest : FARTHEST);

    const links: Link[] = [];
    const reaches = reachOf(graph);
    const limits = reaches.map((reach) => Math.min(ratio * reach, farthest));
    reaches.forEach((reach, point) => {
      if (point % 4096 === 0) job.progress('', point / matrix.rows);
      const limit = limits[point];
      const farther = Math.min(FARTHEST_SCORED * limit, BEYOND.ratio * reach);
      for (let rank = 0, at = point * graph.size; rank < graph.size; rank++, at++) {
        if (!(graph.distances[at] < (rank < BEYOND.neighbours ? farther : limit))) break;
        links.push([point, graph.rows[at], similarityOf(graph.distances[at], limit)]);
      }
    });

    // A row with more copies than it has neighbours sees only copies, so others set its scale.
    const crowd = tooFewDimensions ? ROUNDING : CROWD;
    const island = {
      points: Math.max(CROWD.points, CROWD.share * matrix.rows),
      reach: Math.min(crowd.ratio * quantileOf(reaches, 0.75), crowd.farthest * spread),
    };
    for (const [centre, ...others] of islandsOf(graph, island)) {
      for (const point of [centre, ...others]) limits[point] = 2 * island.reach;
      for (const other of others) {
        const distance = distanceBetween(matrix, centre, other);
        links.push([centre, other, similarityOf(distance, 2 * island.reach)]);
      }
    }
    return { links: rankedLinks(links), limits, tooFewDimensions };
  },
);
