import { toShared } from '../../compute/matrix.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { rowCountOf, targetsOf, type TokenRows } from '../../models/language/token-rows.ts';
import { remember, type Context, type SignalKey } from '../../signals/signal.ts';
import { requireCorpus, spellingsOf, textKey } from '../../signals/tokens/built-in-text.ts';
import { tokenised, tokeniserOf } from '../../signals/tokens/built-in-text.ts';
import { WEAK_STAND_IN } from '../../signals/tokens/built-in.ts';
import { learningCurves } from './charts.ts';
import { CHECKPOINTS, MOST_TARGET_ROWS, requireFinite, type Schedule } from './checkpoints.ts';
import { languageCheckpoints, languageCurve, scoreTextFromCheckpoint } from './language-proxy.ts';
import type { LanguageRun } from './language-proxy.ts';
import { completed } from './ridge-scorer.ts';
import { MOST_DEVIATIONS, standardScores } from './scores.ts';
import { acrossCheckpoints, type Scoring } from './scoring.ts';

/** Beyond these the ridge scorer takes over. */
const MOST_SOLVED_ROWS = 20_000;
/** A run holds the weights of all its steps, at about a megabyte each. */
const MOST_STEPS = 200;

function rowsWithTargets(text: TokenRows): Int32Array {
  return positions(rowCountOf(text)).filter((row) => targetsOf(text, row).length > 0);
}

/** With no target, each run aims at a share of the pool of its own, and trains on the rest. */
async function languageRuns(context: Context, steps: number): Promise<LanguageRun[]> {
  const text = await tokenised(context);
  const target = context.targetPool ? await tokenised(context, context.targetPool, 'target') : text;
  const random = new Random(seedFor(context.seed, 'pds', 'target'));
  const [all, aims] = [toShared(rowsWithTargets(text)), random.shuffle(rowsWithTargets(target))];
  const count = context.targetPool ? CHECKPOINTS : Math.min(CHECKPOINTS, all.length);
  return Array.from({ length: count }, (_, checkpoint) => {
    const run = { text, target, steps, seed: seedFor(context.seed, 'pds', 'batches', checkpoint) };
    if (context.targetPool) return { ...run, rows: all, targetRows: aims };
    const targetRows = aims.filter((_, at) => at % count === checkpoint).slice(0, MOST_TARGET_ROWS);
    const aimedAt = new Set(targetRows);
    return { ...run, rows: count > 1 ? all.filter((row) => !aimedAt.has(row)) : all, targetRows };
  });
}

/** Each place's mean slope, in units of its step's typical one; NaN where it was never sampled. */
function tokenGains(
  length: number,
  sampled: { places: Int32Array; slopes: Float32Array }[],
): Float32Array {
  const [sums, counts] = [new Float32Array(length), new Uint8Array(length)];
  for (const { places, slopes } of sampled) {
    const typical = Math.sqrt(slopes.reduce((sum, slope) => sum + slope ** 2, 0) / slopes.length);
    places.forEach((place, at) => {
      sums[place] += slopes[at] / (typical || 1);
      counts[place]++;
    });
  }
  return sums.map((sum, place) => sum / counts[place]);
}

/** The z-scores of `scoredRows` from each run; NaN where a row stood in as that run's target. */
function solve(
  context: Context,
  runs: LanguageRun[],
  scoredRows: Int32Array,
  { stops, rate }: { stops: number[]; rate: number },
): Promise<{ byCheckpoint: Float64Array[]; gains: Float32Array }> {
  const [{ targetPool, compute, job }, { text, steps, seed }] = [context, runs[0]];
  const parameters = [
    textKey(context),
    targetPool && textKey(context, targetPool),
    stops,
    steps,
    rate,
  ];
  const key: SignalKey = { name: 'pds-language', uses: ['seed'], parameters };
  return remember(context, key, async () => {
    const warmUp = [{ text, stops, seed }];
    const [checkpoints] = await compute.map(languageCheckpoints, warmUp, job, 'Training the proxy');
    const inputs = runs.map((run, at) => ({
      ...run,
      checkpoint: checkpoints[at],
      rate,
      scoredRows,
    }));
    const raw = await compute.map(
      scoreTextFromCheckpoint,
      inputs,
      job,
      'Tracing the training runs',
    );
    const byCheckpoint = raw.map(({ scores }, checkpoint) => {
      requireFinite(scores);
      const aimedAt = new Set(targetPool ? [] : runs[checkpoint].targetRows);
      return standardScores(scores.map((score, at) => (aimedAt.has(scoredRows[at]) ? NaN : score)));
    });
    const sampled = raw.flatMap((each) => each.sampled);
    return { byCheckpoint, gains: tokenGains(text.tokens.length, sampled) };
  });
}

/** PDS on the built-in language model. A row with nothing to predict gets the lowest score. */
export async function languageScoring(
  context: Context,
  { steps, spacing, rate }: Schedule,
): Promise<Scoring> {
  const runs = await languageRuns(context, Math.min(steps, MOST_STEPS));
  const [{ text }, tokeniser] = [runs[0], await tokeniserOf(context)];
  const stops = runs.map((_, checkpoint) => (checkpoint + 1) * spacing);
  const random = new Random(seedFor(context.seed, 'pds', 'solved'));
  const scoredRows = random.sample(rowsWithTargets(text), MOST_SOLVED_ROWS);
  const { byCheckpoint, gains } = await solve(context, runs, scoredRows, { stops, rate });
  const solved = acrossCheckpoints(context, byCheckpoint, stops, 'target split');

  const partial = new Float32Array(context.pool.size).map((_, row) =>
    targetsOf(text, row).length > 0 ? NaN : -MOST_DEVIATIONS,
  );
  scoredRows.forEach((row, at) => (partial[row] = solved.scores[at]));
  const whole = await completed(context, partial, requireCorpus(context).name);
  return {
    scores: whole.scores,
    diagnostics: [...solved.diagnostics, ...whole.diagnostics],
    warnings: [WEAK_STAND_IN, ...solved.warnings, ...whole.warnings],
    curvesOf: (now, kept) => learningCurves(now, languageCurve, runs[0], kept),
    tokensOf(now, row) {
      const [start, end] = text.starts.subarray(row, row + 2);
      const target = new Uint8Array(end - start);
      for (const place of targetsOf(text, row)) target[place - start] = 1;
      const help = 'How much the token speeds up learning the target. Only a sample is scored.';
      const scores = [{ name: 'Target gain', help, values: gains.slice(start, end) }];
      return { tokens: spellingsOf(now, tokeniser, text, row), target, scores };
    },
  };
}
