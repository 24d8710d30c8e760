import { innerProduct, moved } from '../../compute/conjugate-gradients.ts';
import { joinRows } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { defineTask, type TaskContext } from '../../compute/task.ts';
import { lossGradient, tokenLosses, type Batch } from '../../models/language/language-model.ts';
import { meansByPart, spread, targetsOf, targetsOfAll } from '../../models/language/token-rows.ts';
import type { TokenRows } from '../../models/language/token-rows.ts';
import { BATCH_TOKENS, meanLoss, trainLanguageModel } from '../../models/language/training.ts';
import { solveCostates, type Descent } from './costates.ts';

/** Rows are scored at about this many of a run's steps, each time on other tokens of theirs. */
const SCORED_STEPS = 5;
const SCORED_TOKENS = 8;
const POWER_STEPS = 10;
/** Of 1 / the sharpest curvature at the checkpoint, since training can sharpen the loss. */
const SAFE_SHARE = 0.5;
/** The length of a central difference's step, as a share of the weights' own. */
const NUDGE = 1e-3;
const CURVE_POINTS = 10;
const CURVE_TOKENS = 1024;

/** The built-in language model's training run, and the rows that it is judged on. */
export interface LanguageRun {
  text: TokenRows;
  /** Those that batches are drawn from. */
  rows: Int32Array;
  target: TokenRows;
  targetRows: Int32Array;
  steps: number;
  seed: number;
}

export interface LanguageCheckpointRun extends LanguageRun {
  checkpoint: Float32Array;
  /** As a multiple of the stable rate. */
  rate: number;
  scoredRows: Int32Array;
}

/**
 * Stands for the mean, over the rows, of each one's mean token loss: exactly where all their tokens
 * fit in a batch, and otherwise by a draw. Every row must have a target token.
 */
export function batchOf(text: TokenRows, rows: Int32Array, random: Random): Batch {
  if (rows.length <= BATCH_TOKENS) {
    const parts = Array.from(rows, (row) => targetsOf(text, row));
    if (parts.reduce((sum, { length }) => sum + length, 0) <= BATCH_TOKENS) {
      const shares = parts.flatMap((part) => Array.from(part, () => 1 / part.length / rows.length));
      return { text, places: joinRows(parts), shares: Float32Array.from(shares) };
    }
  }
  const places = new Int32Array(BATCH_TOKENS).map(() => {
    const own = targetsOf(text, rows[random.below(rows.length)]);
    return own[random.below(own.length)];
  });
  return { text, places };
}

function lengthOf(vector: Float64Array): number {
  return Math.sqrt(innerProduct(vector, vector));
}

/** The derivative of `measure` along `direction`, by a central difference. */
async function slopeAlong(
  weights: Float64Array,
  direction: Float64Array,
  measure: (weights: Float32Array) => Promise<Float32Array>,
): Promise<Float64Array> {
  const step = (NUDGE * Math.max(1, lengthOf(weights))) / (lengthOf(direction) || 1);
  const ahead = await measure(new Float32Array(moved(weights, step, direction)));
  const behind = await measure(new Float32Array(moved(weights, -step, direction)));
  const slopes = new Float64Array(ahead.length);
  for (let at = 0; at < slopes.length; at++) slopes[at] = (ahead[at] - behind[at]) / (2 * step);
  return slopes;
}

export async function descentOf(
  run: LanguageCheckpointRun,
  { device, job }: TaskContext,
): Promise<Descent> {
  const random = new Random(run.seed);
  let passes = 0;
  const batchAt = (step: number): Batch => {
    job.progress('', (0.5 * passes++) / (2 * run.steps + POWER_STEPS));
    return batchOf(run.text, run.rows, new Random(seedFor(run.seed, step)));
  };
  const gradientOn = async (weights: Float64Array, batch: Batch): Promise<Float64Array> =>
    new Float64Array(await lossGradient(device, new Float32Array(weights), batch));
  const curvature: Descent['curvature'] = (weights, step, direction) => {
    const batch = batchAt(step);
    return slopeAlong(weights, direction, (near) => lossGradient(device, near, batch));
  };

  const start = new Float64Array(run.checkpoint);
  let [axis, sharpest] = [start.map(() => random.next() - 0.5), 1];
  for (let step = 0; step < POWER_STEPS; step++) {
    const next = await curvature(start, 0, axis);
    sharpest = lengthOf(next) || 1;
    axis = next.map((value) => value / sharpest);
  }
  return {
    rate: (run.rate * SAFE_SHARE) / sharpest,
    gradient: (weights, step) => gradientOn(weights, batchAt(step)),
    curvature,
    targetGradient: (weights) => gradientOn(weights, batchOf(run.target, run.targetRows, random)),
  };
}

/** The raw score of each of `scoredRows`, and the token slopes that went into them. */
export const scoreTextFromCheckpoint = defineTask(
  import.meta.url,
  'score-text-from-checkpoint',
  async (run: LanguageCheckpointRun, context) => {
    const { text, steps, scoredRows } = run;
    const [descent, start] = [await descentOf(run, context), new Float64Array(run.checkpoint)];
    const moments = await solveCostates(descent, start, steps, Math.ceil(steps / SCORED_STEPS));
    const random = new Random(seedFor(run.seed, 'tokens'));
    const scores = new Float64Array(scoredRows.length);
    const sampled: { places: Int32Array; slopes: Float32Array }[] = [];
    const shift = random.next();
    for (const [at, { weights, costate }] of moments.entries()) {
      context.job.progress('', 0.5 + (0.5 * at) / moments.length);
      const phase = (at + shift) / moments.length;
      const parts = Array.from(scoredRows, (row) =>
        spread(targetsOf(text, row), SCORED_TOKENS, phase),
      );
      const places = joinRows(parts);
      const slopes = new Float32Array(
        await slopeAlong(weights, costate, (near) => tokenLosses(context, near, { text, places })),
      );
      meansByPart(parts, slopes).forEach((slope, row) => (scores[row] += slope));
      sampled.push({ places, slopes });
    }
    return { scores, sampled };
  },
);

/** The weights after each of `stops`, all in the first half of one run. */
export const languageCheckpoints = defineTask(
  import.meta.url,
  'language-checkpoints',
  ({ text, stops, seed }: { text: TokenRows; stops: number[]; seed: number }, context) => {
    const config = { text, places: text.targets, steps: 2 * Math.max(...stops), seed };
    return trainLanguageModel(config, context, stops);
  },
);

/** The target loss along a run from scratch. */
export const languageCurve = defineTask(
  import.meta.url,
  'language-curve',
  async ({ text, rows, target, targetRows, steps, seed }: LanguageRun, context) => {
    const x = Array.from({ length: CURVE_POINTS + 1 }, (_, at) =>
      Math.round((at * steps) / CURVE_POINTS),
    );
    const config = { text, places: targetsOfAll(text, rows), steps, seed };
    const judged = { text: target, places: spread(targetsOfAll(target, targetRows), CURVE_TOKENS) };
    const y: number[] = [];
    for (const weights of await trainLanguageModel(config, context, x)) {
      y.push(await meanLoss(context, weights, judged));
    }
    return { x, y };
  },
);
