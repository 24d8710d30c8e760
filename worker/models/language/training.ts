import { countAtMost } from '../../compute/order.ts';
import { Random } from '../../compute/random.ts';
import type { TaskContext } from '../../compute/task.ts';
import { LanguageModel, tokenLosses, type Batch } from './language-model.ts';
import type { TokenRows } from './token-rows.ts';

export const BATCH_TOKENS = 256;
const PASSES = 3;
const FEWEST_STEPS = 20;
/** Bounds the time of training, however large the corpus. */
const MOST_STEPS = 2500;

/** How to train the built-in language model from scratch on some of a text's tokens. */
export interface LanguageTraining {
  text: TokenRows;
  places: Int32Array;
  /** In step with `places`. A token is drawn in proportion to its weight. */
  weights?: Float32Array;
  steps: number;
  seed: number;
}

/** A few passes over that many tokens; with more, so small a model learns them by heart. */
export function stepsFor(tokens: number): number {
  const steps = Math.ceil((PASSES * tokens) / BATCH_TOKENS);
  return Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, steps));
}

/**
 * The places in the order that they are trained on. The draw is systematic, so that each token
 * comes up as nearly as can be in proportion to its weight, and none by luck is left out.
 */
function drawn({ places, weights }: LanguageTraining, count: number, random: Random): Int32Array {
  let total = 0;
  const reach = Float64Array.from(places, (_, at) => (total += weights?.[at] ?? 1));
  if (total === 0) return new Int32Array(0);
  const order = new Int32Array(count).map((_, at) => {
    const position = countAtMost(reach, ((at + random.next()) * total) / count);
    return places[Math.min(position, places.length - 1)];
  });
  return random.shuffle(order);
}

/**
 * The weights after each of the ascending `stops`, which are counts of steps up to the config's.
 * The rate falls to 0 along a cosine.
 */
export async function trainLanguageModel(
  config: LanguageTraining,
  { device, job }: TaskContext,
  stops = [config.steps],
): Promise<Float32Array[]> {
  const { text, steps } = config;
  const random = new Random(config.seed);
  const model = new LanguageModel(device, text.vocabulary, random);
  const size = Math.min(BATCH_TOKENS, config.places.length);
  const order = drawn(config, steps * size, random);
  const checkpoints: Float32Array[] = [];
  let step = 0;
  for (const stop of stops) {
    for (; step < stop; step++) {
      job.progress('', step / stops[stops.length - 1]);
      const places = order.subarray(step * size, (step + 1) * size);
      await model.step({ text, places }, 0.5 * (1 + Math.cos((Math.PI * step) / steps)));
    }
    checkpoints.push(model.weights);
  }
  return checkpoints;
}

export async function meanLoss(
  context: TaskContext,
  weights: Float32Array,
  batch: Batch,
): Promise<number> {
  const losses = await tokenLosses(context, weights, batch);
  return losses.reduce((sum, loss) => sum + loss, 0) / losses.length;
}
