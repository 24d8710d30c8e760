import { sumOf } from '../../compute/order.ts';
import type { Sliding } from './parameters.ts';

/** A tenth of the paper's runs is about this many steps, which gives its threshold a size in nats. */
const PAPER_STRETCH = 50;

/** Batch losses, by the step at which they were measured. */
export interface Trace {
  steps: number[];
  losses: number[];
}

export type Move = 'harder' | 'hold' | 'easier';

/** The least-squares line through one stretch of training, and what it calls for. */
export interface Trend {
  first: number;
  last: number;
  /** In loss per step. */
  slope: number;
  /** The line's value at step 0. */
  intercept: number;
  move: Move;
}

export function trendOf(
  { steps, losses }: Trace,
  { flatness, scaleFree }: Pick<Sliding, 'flatness' | 'scaleFree'>,
): Trend {
  const [meanStep, meanLoss] = [steps, losses].map((values) => sumOf(values) / values.length);
  const spread = sumOf(steps.map((step) => (step - meanStep) ** 2));
  const together = sumOf(steps.map((step, at) => (step - meanStep) * (losses[at] - meanLoss)));
  const slope = spread > 0 ? together / spread : 0;
  const first = steps.reduce((a, b) => Math.min(a, b));
  const last = steps.reduce((a, b) => Math.max(a, b));
  // A loss falls more slowly in a longer run, and a small one, such as a classifier's, cannot fall far.
  const scale = Math.min(1, PAPER_STRETCH / (last - first + 1)) * Math.min(1, Math.abs(meanLoss));
  const limit = scaleFree ? flatness * scale : flatness;
  const move = slope < -limit ? 'harder' : slope > limit ? 'easier' : 'hold';
  return { first, last, slope, intercept: meanLoss - slope * meanStep, move };
}

/** The part of a trace that lies within so many steps of its end. */
export function lastSteps({ steps, losses }: Trace, count: number): Trace {
  const from = steps.findIndex((step) => step > steps[steps.length - 1] - count);
  return { steps: steps.slice(from), losses: losses.slice(from) };
}

/** A window's centre, as a percentile, after a move. */
export function shifted(centre: number, move: Move, shift: number): number {
  return centre * { harder: 1 + shift, hold: 1, easier: 1 - shift }[move];
}
