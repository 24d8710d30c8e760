import { InputError } from '../../../protocol/errors.ts';
import type { Curve, Diagnostic } from '../../../protocol/methods/diagnostics.ts';
import type { RowTokens } from '../../../protocol/methods/tokens.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import type { Context } from '../../signals/signal.ts';
import { agreements, agreementTable, learningCurves } from './charts.ts';
import { checkpointScores, proxyRuns, type Schedule } from './checkpoints.ts';
import { learningCurve } from './proxy.ts';
import { completed } from './ridge-scorer.ts';
import { meanScores, standardScores } from './scores.ts';

const LEAST_AGREEMENT = 0.2;

/** Every pool row's score, whichever proxy it comes from, with the evidence for it. */
export interface Scoring {
  scores: Float32Array;
  diagnostics: Diagnostic[];
  warnings: string[];
  /** The target's loss while the proxy trains on the kept rows, and on as many random ones. */
  curvesOf?: (context: Context, kept: Int32Array) => Promise<Curve>;
  tokensOf?: (context: Context, row: number) => Omit<RowTokens, 'mask'>;
}

function sameScores(scores: Float32Array): string[] {
  return scores.every((score) => score === 0)
    ? ['Every row has the same score, so the scores played no part in the choice.']
    : [];
}

/** The mean of the checkpoints' z-scores. `wanted` names the kind of target that was looked for. */
export function acrossCheckpoints(
  { targetPool }: Context,
  byCheckpoint: Float64Array[],
  warmUps: number[],
  wanted: string,
): Scoring {
  const [scores, agreement] = [meanScores(byCheckpoint), agreements(byCheckpoint)];
  const warnings = sameScores(scores);
  if (warnings.length === 0 && Math.max(...agreement) < LEAST_AGREEMENT) {
    warnings.push(
      'The checkpoints do not agree on which rows help, so the scores are mostly chance.',
    );
  }
  if (!targetPool) {
    warnings.unshift(
      `There is no ${wanted} and there are no target rows, so random shares of the training rows stood in. PDS gains most from a target that is cleaner than the pool, or unlike it.`,
    );
  }
  return { scores, diagnostics: [agreementTable(warmUps, agreement)], warnings };
}

export async function classifierScoring(context: Context, schedule: Schedule): Promise<Scoring> {
  const runs = await proxyRuns(context, schedule);
  const byCheckpoint = await checkpointScores(context, schedule, runs);
  const warmUps = runs.map(({ warmUp }) => warmUp);
  return {
    ...acrossCheckpoints(context, byCheckpoint, warmUps, 'labelled target split'),
    curvesOf: (now, kept) => learningCurves(now, learningCurve, runs[0], kept),
  };
}

export async function importedScoring(context: Context): Promise<Scoring> {
  const { origin, pmpScore, warnings } = await signalOf(context, 'tokens');
  const raw = Float64Array.from(context.pool.sourceRows, (row) => pmpScore?.[row] ?? NaN);
  if (raw.every(Number.isNaN)) {
    throw new InputError(
      `${origin}: no training row has a pmp_score. PDS cannot work from log-probabilities, as it needs gradients; with those and a reference model's, use rho-loss.`,
    );
  }
  const whole = await completed(context, Float32Array.from(standardScores(raw)), origin);
  return { ...whole, warnings: [...warnings, ...whole.warnings, ...sameScores(whole.scores)] };
}
