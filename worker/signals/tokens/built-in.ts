import { spans, toShared } from '../../compute/matrix.ts';
import { seedFor } from '../../compute/random.ts';
import { defineTask } from '../../compute/task.ts';
import { tokenDetails, tokenLosses, type Batch } from '../../models/language/language-model.ts';
import { targetsOf, targetsOfAll, type TokenRows } from '../../models/language/token-rows.ts';
import {
  stepsFor,
  trainLanguageModel,
  type LanguageTraining,
} from '../../models/language/training.ts';
import { remember, type Context, type SignalKey } from '../signal.ts';
import { halvesOf } from './built-in-folds.ts';
import { requireCorpus, spellingsOf, textKey, tokenised, tokeniserOf } from './built-in-text.ts';
import type { TokenSignals } from './token-signals.ts';

/** The base model is the reference as it was after this share of its training. */
const BASE_SHARE = 0.2;
const TOKENS_PER_TASK = 50_000;

export const WEAK_STAND_IN =
  'The scores come from a small built-in language model, a weak stand-in that sees common wording but not meaning or correctness. Score with a pretrained model, such as smollm2, before you rely on them.';

type PerToken = Required<
  Pick<TokenSignals, 'target' | 'logprob' | 'refLogprob' | 'tokenBrier' | 'topLogits'>
>;

const trainPair = defineTask(import.meta.url, 'train-pair', (config: LanguageTraining, context) =>
  trainLanguageModel(config, context, [Math.ceil(BASE_SHARE * config.steps), config.steps]),
);

const score = defineTask(
  import.meta.url,
  'score',
  async ({ pair: [base, reference], ...batch }: Batch & { pair: Float32Array[] }, context) => ({
    ...(await tokenDetails(context, base, batch)),
    referenceLosses: await tokenLosses(context, reference, batch),
  }),
);

/** Each half of the pool is scored by a base and a reference that were trained on the other. */
async function crossFitted(context: Context, text: TokenRows): Promise<PerToken> {
  const { compute, job } = context;
  const halves = halvesOf(context).map((rows) => toShared(targetsOfAll(text, rows)));
  const steps = stepsFor(text.targets.length / 2);
  // One start for both, so that the two halves' scores are as alike as they can be.
  const seed = seedFor(context.seed, 'language-model');
  const configs = halves.map((places) => ({ text, places, steps, seed }));
  const pairs = await compute.map(trainPair, configs, job, 'Training the built-in language model');
  const blocks = halves.flatMap((places, half) =>
    spans(places.length, TOKENS_PER_TASK).map(({ start, end }) => ({
      text,
      places: places.subarray(start, end),
      pair: pairs[1 - half],
    })),
  );
  const scored = await compute.map(score, blocks, job, 'Scoring the tokens');

  const target = new Uint8Array(text.tokens.length);
  const [logprob, refLogprob, tokenBrier, topLogits] = [1, 1, 1, 2].map(
    (each) => new Float32Array(each * target.length),
  );
  scored.forEach((block, index) => {
    blocks[index].places.forEach((place, at) => {
      target[place] = 1;
      logprob[place] = -block.losses[at];
      refLogprob[place] = -block.referenceLosses[at];
      tokenBrier[place] = block.brier[at];
      topLogits[2 * place] = block.topLogits[2 * at];
      topLogits[2 * place + 1] = block.topLogits[2 * at + 1];
    });
  });
  return { target, logprob, refLogprob, tokenBrier, topLogits };
}

async function spelt(
  context: Context,
  text: TokenRows,
): Promise<Pick<TokenSignals, 'tokens' | 'spellings'>> {
  const [tokeniser, numbers] = [await tokeniserOf(context), new Map<string, number>()];
  const tokens = new Uint32Array(text.tokens.length);
  for (let row = 0; row < context.pool.size; row++) {
    spellingsOf(context, tokeniser, text, row).forEach((spelling, at) => {
      if (!numbers.has(spelling)) numbers.set(spelling, numbers.size);
      tokens[text.starts[row] + at] = numbers.get(spelling) as number;
    });
  }
  return { tokens, spellings: [...numbers.keys()] };
}

/** For the pool's rows only. A prompt's tokens are not scored, and hold 0. */
export function builtInSignals(context: Context): Promise<TokenSignals> {
  const key: SignalKey = { name: 'built-in-signals', uses: ['seed'], parameters: textKey(context) };
  return remember(context, key, async () => {
    const { rowCount } = requireCorpus(context);
    const text = await tokenised(context);
    const perToken = await crossFitted(context, text);
    const [starts, lengths] = [new Uint32Array(rowCount), new Uint32Array(rowCount)];
    const [loss, brier] = [0, 1].map(() => new Float32Array(rowCount).fill(NaN));
    context.pool.sourceRows.forEach((source, row) => {
      const places = targetsOf(text, row);
      const meanOf = (values: Float32Array): number =>
        places.reduce((sum, place) => sum + values[place], 0) / places.length;
      starts[source] = text.starts[row];
      lengths[source] = text.starts[row + 1] - text.starts[row];
      loss[source] = -meanOf(perToken.logprob);
      brier[source] = meanOf(perToken.tokenBrier);
    });
    return {
      origin: 'the built-in language model, a weak stand-in',
      warnings: [WEAK_STAND_IN],
      ...{ starts, lengths, loss, brier },
      ...perToken,
      ...(await spelt(context, text)),
    };
  });
}
