import type { Work } from '../compute/compute.ts';
import { rowOf, sharedFloats, type Matrix } from '../compute/matrix.ts';
import { positions } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { defineTask } from '../compute/task.ts';
import type { Examples } from '../models/classifier.ts';
import { quickShape, type DoubtfulLabels } from '../models/quick-learner.ts';
import { distanceBetween } from './centre-distances.ts';
import { mostNoise, type NoiseModel } from './noise-model.ts';
import { averageLogits, predictOutOfFold, stepsFor } from './out-of-fold.ts';
import type { OutOfFoldLogits, FoldConfig } from './out-of-fold.ts';
import { beatsChance } from './predictability.ts';

const FIRST_EPOCHS = 2.5;
const FEWEST_STEPS = { first: 16, last: 100 };
const LENGTHENING = 3;
const MOST_EPOCHS = 200;
const ALWAYS_ALLOWED_STEPS = 150;
const MOST_AVERAGED = 3;
/** In nats a row. The last is high, since longer training also learns unseen labels at second hand. */
const WORTHWHILE_EVIDENCE = { first: 0.005, last: 0.02 };
/** Optional rounds are run only while a fold's steps × weights stay below this. */
const MOST_WEIGHT_UPDATES = 3e7;
const LEAST_TRUST = 0.01;
/** Of the spacing of the rows. More helps small, wide data a little, and blurs fine boundaries. */
const JITTER_SHARE = 0.75;
const PROBE_ROWS = 48;
const SEARCHED_ROWS = 4096;

/** One cross-validation, and how long its networks trained. */
type Round = NoiseModel & { steps: number };

interface Rounds {
  examples: Examples;
  seed: number;
  /** In steps: the first round, the most that the rows can fill, and the most worth waiting for. */
  shortest: number;
  longest: number;
  affordable: number;
  run(foldConfig: Omit<FoldConfig, 'folds'>, stage: string): Promise<Round>;
}

/** The median distance from a row to the nearest different one, as a deviation per feature. */
export const rowSpacing = defineTask(
  import.meta.url,
  'row-spacing',
  ({ features, seed }: { features: Matrix; seed: number }) => {
    const random = new Random(seed);
    const searched = random.sample(positions(features.rows), SEARCHED_ROWS);
    const gaps = Array.from(random.sample(searched, PROBE_ROWS), (probe) => {
      const own = rowOf(features, probe);
      const gapTo = (row: number): number => distanceBetween(own, rowOf(features, row)) || Infinity;
      return searched.reduce((least, row) => Math.min(least, gapTo(row)), Infinity);
    });
    const median = gaps.sort((a, b) => a - b)[gaps.length >> 1];
    return Number.isFinite(median) ? median / Math.sqrt(features.columns) : 0;
  },
);

/** Targets that let a network overrule a label, as far as the noise and the last network allow. */
function doubtfulLabels({ outOfFold, probabilities, likelihoods }: NoiseModel): DoubtfulLabels {
  const weights = sharedFloats(probabilities.length);
  for (let slot = 0; slot < weights.length; slot++) {
    weights[slot] = likelihoods[slot] * Math.sqrt(probabilities[slot]);
  }
  return { width: outOfFold.width, classes: outOfFold.classes, weights };
}

/** Relative to the best row of its class, so that a class that was all doubted is still learnt. */
function trustOf({ labels, classCount }: Examples, model: NoiseModel): Float32Array {
  const right = (row: number): number => model.posterior[row * model.outOfFold.width];
  const best = new Float32Array(classCount).fill(1e-30);
  labels.forEach((label, row) => (best[label] = Math.max(best[label], right(row))));
  return new Float32Array(labels.length).map((_, row) =>
    Math.max(LEAST_TRUST, right(row) / best[labels[row]]),
  );
}

/**
 * A network learns the classes before it memorises wrong labels, so training starts short, and is
 * lengthened only while that explains the unseen labels better.
 */
async function learnClasses(rounds: Rounds): Promise<Round | null> {
  const { examples, seed, longest, affordable } = rounds;
  const run = (steps: number, doubtful?: DoubtfulLabels): Promise<Round> =>
    rounds.run({ steps, doubtful, seed }, 'Checking the labels');
  const mayLengthen = ({ steps }: Round): boolean =>
    steps * LENGTHENING <= Math.min(affordable, longest);

  // Only these networks owe nothing, even at second hand, to the labels that they judge.
  let best = await run(rounds.shortest);
  while (!beatsChance(best.outOfFold, examples.classCount)) {
    if (!mayLengthen(best)) return null;
    best = await run(best.steps * LENGTHENING);
  }
  do {
    const longer = await run(best.steps * LENGTHENING, doubtfulLabels(best));
    if (longer.evidence < best.evidence + WORTHWHILE_EVIDENCE.first) break;
    best = longer;
  } while (mayLengthen(best));
  return best;
}

/**
 * Fresh networks on fresh folds learn from each row only as often as its label is believed. Rows
 * are jittered most of the way to their nearest neighbour, so none is learnt by heart.
 */
async function learnTrusted(rounds: Rounds, first: Round, jitter: number): Promise<Round[]> {
  let [spare, done] = [rounds.affordable, 0];
  const run = (steps: number, last: Round): Promise<Round> => {
    spare -= steps;
    const [trust, seed] = [
      trustOf(rounds.examples, last),
      seedFor(rounds.seed, 'verdicts', done++),
    ];
    return rounds.run({ steps, trust, jitter, seed }, 'Checking the labels again');
  };

  let best = await run(Math.max(FEWEST_STEPS.last, first.steps), first);
  // A network that is stopped too soon takes all that it has not learnt for noise.
  while (best.steps * LENGTHENING <= Math.min(spare, rounds.longest)) {
    const longer = await run(best.steps * LENGTHENING, best);
    if (longer.evidence < best.evidence + WORTHWHILE_EVIDENCE.last) break;
    best = longer;
  }
  const kept = [best];
  while (kept.length < MOST_AVERAGED && best.steps <= spare) {
    kept.push(await run(best.steps, kept[kept.length - 1]));
  }
  return kept;
}

function roundsOf(work: Work, examples: Examples, seed: number, withheld?: Uint8Array): Rounds {
  const { labels, classCount } = examples;
  const folds = labels.length > 20_000 ? 3 : 4;
  const seen = labels.length * (1 - 1 / folds);
  const { inputs, hidden, outputs } = quickShape(examples);
  return {
    examples,
    seed,
    shortest: Math.max(FEWEST_STEPS.first, stepsFor(FIRST_EPOCHS, seen)),
    longest: Math.max(ALWAYS_ALLOWED_STEPS, stepsFor(MOST_EPOCHS, seen)),
    affordable: MOST_WEIGHT_UPDATES / (hidden * (inputs + outputs)),
    async run(foldConfig, stage) {
      const outOfFold = await predictOutOfFold(
        work,
        examples,
        { ...foldConfig, folds, withheld },
        stage,
      );
      return { ...(await mostNoise(work, outOfFold, classCount)), steps: foldConfig.steps };
    },
  };
}

/**
 * Out-of-fold logits of each row's true class, from networks that allow for wrong labels. Null
 * where the features predict the labels no better than chance.
 */
export async function crossValidate(
  work: Work,
  examples: Examples,
  seed: number,
): Promise<OutOfFoldLogits | null> {
  const [{ compute, job }, { features, classCount }] = [work, examples];
  const rounds = roundsOf(work, examples, seed);
  const first = await learnClasses(rounds);
  if (!first) return null;
  const spacing = await compute.run(rowSpacing, { features, seed: seedFor(seed, 'spacing') }, job);
  const last = await learnTrusted(rounds, first, JITTER_SHARE * spacing);
  const all = last.map(({ outOfFold }) => outOfFold);
  return all.length > 1 ? compute.run(averageLogits, { all, classCount }, job) : all[0];
}

/** The first half of `crossValidate`, by networks that never see the labels of `rows`. */
export async function crossValidateWithout(
  work: Work,
  examples: Examples,
  rows: Int32Array,
  seed: number,
): Promise<OutOfFoldLogits | undefined> {
  const withheld = new Uint8Array(examples.labels.length);
  for (const row of rows) withheld[row] = 1;
  return (await learnClasses(roundsOf(work, examples, seed, withheld)))?.outOfFold;
}
