import { spans } from '../../compute/matrix.ts';
import { joinRows, positions, sumOf } from '../../compute/order.ts';
import type { TaskContext } from '../../compute/task.ts';
import { addRows, emptySums, solveRidge } from '../../models/ridge.ts';
import type { RidgeSums, RidgeWeights } from '../../models/ridge.ts';
import { extracted, outlineOf, type FeatureSpace } from './extractor.ts';
import type { Window } from './windows.ts';

const BLOCK_ROWS = 2048;
/** Products are taken in float32. A penalty under this share of the largest sum would drown in their rounding. */
const LEAST_PENALTY = 1e-6;

/** Windows of one size on the same rankings. It is quickest with the hardest first. */
export interface Slide {
  space: FeatureSpace;
  rankings: Int32Array[];
  windows: Window[];
  /** Up to 1: the share of a window's rows that stand for it, at evenly spaced ranks. */
  share: number;
  penalty: number;
}

/** The rows from rank `from` up to rank `to`. A rank is in every such stretch that covers it, or in none. */
function stretchOf(ranking: Int32Array, from: number, to: number, share: number): Int32Array {
  if (share === 1) return ranking.subarray(from, to);
  const [first, end] = [from, to].map((rank) => Math.floor(rank * share));
  const rankOf = (at: number): number => Math.ceil((first + at + 1) / share - 1e-9) - 1;
  return positions(end - first).map((at) => ranking[Math.min(rankOf(at), ranking.length - 1)]);
}

/** The rows that are in `window` and not in `other`. */
function onlyIn({ rankings, share }: Slide, window: Window, other?: Window): Int32Array {
  return joinRows(
    rankings.map((ranking, label) => {
      const [from, count] = [window.offsets[label], window.quotas[label]];
      const shift = other ? other.offsets[label] - from : count;
      return shift >= 0
        ? stretchOf(ranking, from, from + Math.min(shift, count), share)
        : stretchOf(ranking, from + Math.max(0, count + shift), from + count, share);
    }),
  );
}

async function addExtracted(
  { device, job }: TaskContext,
  space: FeatureSpace,
  sums: RidgeSums,
  rows: Int32Array,
  sign: 1 | -1,
): Promise<void> {
  for (const { start, end } of spans(rows.length, BLOCK_ROWS)) {
    job.throwIfCancelled();
    const block = await extracted(device, space, rows.subarray(start, end));
    await addRows(device, block.examples, sums, block.rows, sign, 'float32');
  }
}

function largestSquare(sums: RidgeSums, width: number): number {
  return Math.max(...Array.from({ length: width }, (_, at) => sums[at * width + at]));
}

/** A ridge classifier for each window. Its sums are the previous one's, where few rows differ. */
export async function solveWindows(slide: Slide, context: TaskContext): Promise<RidgeWeights[]> {
  const { space, windows, share, penalty } = slide;
  const outline = outlineOf(space);
  const [sums, models] = [emptySums(outline), [] as RidgeWeights[]];
  for (const [at, window] of windows.entries()) {
    const leaving = at > 0 ? onlyIn(slide, windows[at - 1], window) : undefined;
    const slides = leaving && 2 * leaving.length < share * sumOf(window.quotas);
    if (slides) await addExtracted(context, space, sums, leaving, -1);
    else sums.fill(0);
    const entering = onlyIn(slide, window, slides ? windows[at - 1] : undefined);
    await addExtracted(context, space, sums, entering, 1);
    const least = LEAST_PENALTY * largestSquare(sums, outline.features.columns + 1);
    models.push(solveRidge(outline, sums, Math.max(share * penalty, least)));
  }
  return models;
}
