import { toShared } from '../compute/matrix.ts';
import { defineTask } from '../compute/task.ts';
import type { Corpus } from '../dataset/corpus/corpus.ts';
import type { Pool } from '../features/pool.ts';
import { spread, targetsOf, targetsOfAll, type TokenRows } from '../models/language/token-rows.ts';
import { meanLoss, stepsFor, trainLanguageModel } from '../models/language/training.ts';
import type { LanguageTraining } from '../models/language/training.ts';
import type { Context } from '../signals/signal.ts';
import { tokenised } from '../signals/tokens/built-in-text.ts';
import { drawHoldOut } from './hold-out.ts';
import type { Judge } from './judge.ts';

const MOST_JUDGED_TOKENS = 50_000;
const MOST_SLICE_TOKENS = 5000;
const MOST_STEPS = 1000;
/** Every subset gets the steps that suit this share of the pool. */
const TYPICAL_SHARE = 0.3;

/**
 * Keeps the answers to one question on one side of the hold-out. Undefined where there are too few
 * questions for that, as when every row has the same prompt.
 */
export function questionGroups(
  corpus: Corpus,
  { size, sourceRows }: Pool,
  seed: number,
): ((row: number) => string) | undefined {
  const { length } = drawHoldOut(size, (row) => corpus.groupOf(sourceRows[row]), seed);
  return length >= size / 10 && length <= size / 2 ? (row) => corpus.groupOf(row) : undefined;
}

const trainAndJudge = defineTask(
  import.meta.url,
  'train-and-judge',
  async (
    { judged, parts, ...config }: LanguageTraining & { judged: TokenRows; parts: Int32Array[] },
    context,
  ) => {
    const [weights] = await trainLanguageModel(config, context);
    const perplexities = [];
    for (const places of parts) {
      const loss =
        places.length > 0 ? await meanLoss(context, weights, { text: judged, places }) : NaN;
      perplexities.push(Math.exp(loss));
    }
    return perplexities;
  },
);

/**
 * Trains the built-in language model from scratch on each subset, for equal steps. A token weighs
 * what its row does. Masks are not applied: they pass over what a pretrained model already knows,
 * which a model without pretraining would then never learn.
 */
export async function perplexityJudge(
  context: Context,
  heldOut: Pool,
  slices?: Int32Array[],
): Promise<Judge> {
  const [text, judged] = [await tokenised(context), await tokenised(context, heldOut, 'held-out')];
  const steps = Math.min(MOST_STEPS, stepsFor(TYPICAL_SHARE * text.targets.length));
  const parts = [
    spread(judged.targets, MOST_JUDGED_TOKENS),
    ...(slices ?? []).map((rows) => spread(targetsOfAll(judged, rows), MOST_SLICE_TOKENS)),
  ];
  return async (subset, seed) => {
    const places = toShared(targetsOfAll(text, subset.rows));
    const weights = new Float32Array(places.length);
    let filled = 0;
    subset.rows.forEach((row, at) => {
      weights.fill(subset.weights?.[at] ?? 1, filled, (filled += targetsOf(text, row).length));
    });
    const config = { text, places, weights, steps, seed, judged, parts };
    const [perplexity, ...bySlice] = await context.compute.run(trainAndJudge, config, context.job);
    return { values: { perplexity }, ...(slices && { slices: bySlice }) };
  };
}
