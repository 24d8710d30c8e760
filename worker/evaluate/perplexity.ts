import { IGNORED } from '../../protocol/methods/tokens.ts';
import { toShared } from '../compute/matrix.ts';
import { countAtMost, sumOf } from '../compute/order.ts';
import { defineTask } from '../compute/task.ts';
import type { Corpus } from '../dataset/corpus/corpus.ts';
import type { Pool } from '../features/pool.ts';
import { spread, targetsOf, targetsOfAll, type TokenRows } from '../models/language/token-rows.ts';
import { meanLoss, stepsFor, trainLanguageModel } from '../models/language/training.ts';
import type { LanguageTraining } from '../models/language/training.ts';
import type { Context } from '../signals/signal.ts';
import { spellingsOf, tokenised, tokeniserOf } from '../signals/tokens/built-in-text.ts';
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

/**
 * A mask over `theirs` as one over `ours`, two ways of cutting one text: each of our tokens takes
 * the value at its middle. Positions are shares of the length, as tokenisers spell some bytes oddly.
 */
export function recut(mask: Uint8Array, theirs: string[] | undefined, ours: string[]): Uint8Array {
  const lengths = theirs?.map(({ length }) => length) ?? Array<number>(mask.length).fill(1);
  const isSame =
    lengths.length === ours.length && (theirs ?? []).every((each, at) => each === ours[at]);
  if (isSame) return mask;
  const scale = sumOf(lengths) / sumOf(ours.map(({ length }) => length));
  let [theirEnd, ourEnd] = [0, 0];
  const ends = lengths.map((length) => (theirEnd += length));
  return Uint8Array.from(ours, ({ length }) => {
    const middle = ((ourEnd += length) - length / 2) * scale;
    return mask[Math.min(mask.length - 1, countAtMost(ends, middle))];
  });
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
 * what its row does. With no teacher at hand, a token marked for distilling is simply trained on.
 */
export async function perplexityJudge(
  context: Context,
  heldOut: Pool,
  slices?: Int32Array[],
): Promise<Judge> {
  const [text, judged] = [await tokenised(context), await tokenised(context, heldOut, 'held-out')];
  const tokeniser = await tokeniserOf(context);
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
      const given = subset.maskOf?.(row);
      const mask = given?.length
        ? recut(given, subset.spellingsOf?.(row), spellingsOf(context, tokeniser, text, row))
        : undefined;
      for (const place of targetsOf(text, row)) {
        const isIgnored = mask?.[place - text.starts[row]] === IGNORED;
        weights[filled++] = isIgnored ? 0 : (subset.weights?.[at] ?? 1);
      }
    });
    const config = { text, places, weights, steps, seed, judged, parts };
    const [perplexity, ...bySlice] = await context.compute.run(trainAndJudge, config, context.job);
    return { values: { perplexity }, ...(slices && { slices: bySlice }) };
  };
}
