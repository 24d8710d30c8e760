/** The errors of right labels: a Student distribution with a scale of its own on each side. */
import { maximise } from '../../../compute/maximise.ts';

/**
 * Degrees of freedom, the log of the density's peak, and the quantile at 97.5%. A tail that is
 * heavier than the first cannot be told from wrong labels.
 */
const TAILS = [
  { freedom: 3, peak: -1.00089, reach: 3.182 },
  { freedom: 4, peak: -0.98083, reach: 2.776 },
  { freedom: 6, peak: -0.96042, reach: 2.447 },
  { freedom: 10, peak: -0.9439, reach: 2.228 },
  { freedom: 30, peak: -0.92727, reach: 2.042 },
];

export interface ErrorShape {
  tail: (typeof TAILS)[number];
  /** Of the errors below the prediction, and of those above it, in units of a row's spread. */
  below: number;
  above: number;
  /** Where the peak lies, in the same units. */
  mode: number;
}

export const PLAIN_SHAPE: ErrorShape = { tail: TAILS[1], below: 1, above: 1, mode: 0 };

export function densityAt({ tail, below, above, mode }: ErrorShape, error: number): number {
  const scaled = (error - mode) / (error < mode ? below : above);
  const fall = ((tail.freedom + 1) / 2) * Math.log(1 + (scaled * scaled) / tail.freedom);
  return (2 * Math.exp(tail.peak - fall)) / (below + above);
}

/** The errors within which about 95% lie. */
export function reachOf({ tail, below, above, mode }: ErrorShape): [number, number] {
  return [mode - tail.reach * below, mode + tail.reach * above];
}

/** One round of coordinate ascent, from `shape`, on the likelihood that `judge` gives. */
export function improvedShape(shape: ErrorShape, judge: (shape: ErrorShape) => number): ErrorShape {
  const along = (
    from: ErrorShape,
    moved: (from: ErrorShape, by: number) => ErrorShape,
  ): ErrorShape =>
    moved(
      from,
      maximise((by) => judge(moved(from, by)), -0.5, 0.5, 6),
    );
  // A lighter tail goes with a wider body, so each is tried with the same quantile at about 85%.
  const widthOf = ({ freedom }: ErrorShape['tail']): number => 1 + 0.62 / freedom;
  const tailed = TAILS.map((tail) => {
    const factor = widthOf(shape.tail) / widthOf(tail);
    const own = { ...shape, tail, below: factor * shape.below, above: factor * shape.above };
    return { own, likelihood: judge(own) };
  }).reduce((best, each) => (each.likelihood > best.likelihood ? each : best)).own;
  const scaled = along(tailed, (from, by) => ({
    ...from,
    below: from.below * Math.exp(by),
    above: from.above * Math.exp(by),
  }));
  // The mean stays about where it is.
  const skewed = along(scaled, (from, by) => {
    const [below, above] = [from.below * Math.exp(-by), from.above * Math.exp(by)];
    return {
      ...from,
      below,
      above,
      mode: from.mode - 0.75 * (above - below - from.above + from.below),
    };
  });
  return along(skewed, (from, by) => ({
    ...from,
    mode: from.mode + (by * (from.below + from.above)) / 4,
  }));
}
