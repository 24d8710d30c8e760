import type { ScoreColumn } from '../../protocol/dataset/dataset.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Diagnostic } from '../../protocol/methods/diagnostics.ts';
import { counted, listed, quoted } from '../../protocol/words.ts';
import { positions, sortedBy, valuesAt } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { requireClasses } from '../dataset/require-classes.ts';
import { signalOf } from './providers/providers.ts';
import type { Context } from './signal.ts';
import { withStandIns } from './stand-ins.ts';
import type { TrainingDynamics } from './training-dynamics.ts';

/** The ids of the last three are long because columns are often called "confidence" or "loss". */
const computed = {
  el2n: {
    name: 'Early error (EL2N)',
    help: 'How wrong the model is about the row early in training. Higher is harder.',
  },
  forgetting: {
    name: 'Times forgotten',
    help: 'How often the row went from right to wrong in training. Never learned counts as most.',
  },
  aum: {
    name: 'Mean margin (AUM)',
    help: "How far the row's label led the best other class, over training. Lower is harder.",
  },
  'cartography-confidence': {
    name: 'Confidence',
    help: "The mean probability of the row's label over the epochs. Lower is harder.",
  },
  'cartography-variability': {
    name: 'Variability',
    help: "The standard deviation of the label's probability over the epochs. Higher is more ambiguous.",
  },
  'mean-loss': {
    name: 'Mean loss',
    help: "The row's loss, averaged over the epochs. Higher is harder.",
  },
};

const chartedAs = {
  'cartography-confidence': 'confidence',
  'cartography-variability': 'variability',
  'mean-loss': 'loss',
} as const;

export type ComputedScore = keyof typeof computed;
export const computedScores = Object.keys(computed) as ComputedScore[];

export interface Difficulty {
  /** Every row of the pool, hardest first. */
  ranking: Int32Array;
  score: ScoreColumn;
  /** For a computed score: its values, with stand-ins where a recorded run gives none. */
  filled?: Float32Array;
  /** Each row's mean margin in training. A column or a record of losses alone does not tell it. */
  margins?: Float32Array;
  diagnostics: Diagnostic[];
  warnings: string[];
}

export function lowerIsHarder(id: string): boolean {
  return id === 'aum' || id === 'cartography-confidence';
}

function isCharted(id: ComputedScore): id is keyof typeof chartedAs {
  return id in chartedAs;
}

/** Where a label is not one class it has no margin, so the mean loss stands in for AUM. */
export function scoreForTask({ pool, dataset }: Context, id: ComputedScore): ComputedScore {
  if (!pool.target.values || id === 'el2n') return id;
  if (id !== 'aum' && id !== 'mean-loss') requireClasses(dataset, `the score ${quoted(id)}`);
  return 'mean-loss';
}

/** The last three need dynamics with `cartography`, or with `losses`. */
export function scoreColumnOf(dynamics: TrainingDynamics, id: ComputedScore): ScoreColumn {
  const charted = { ...dynamics.losses, ...dynamics.cartography };
  const values = isCharted(id) ? charted[chartedAs[id]] : dynamics[id];
  return { ...computed[id], values: values as Float32Array };
}

/** Ties fall by a seeded shuffle, since the file's order often means something. */
function rankRows({ pool, seed }: Context, ...easiness: ArrayLike<number>[]): Int32Array {
  const shuffled = new Random(seedFor(seed, 'ties')).shuffle(positions(pool.size));
  return easiness.reduceRight<Int32Array>((rows, keys) => sortedBy(rows, keys), shuffled);
}

function tieWarnings({ name, values }: ScoreColumn, ranking: Int32Array): string[] {
  // A value that more than half the rows share is bound to be the median.
  const median = values[ranking[ranking.length >> 1]];
  const tied = values.reduce((count, value) => count + Number(value === median), 0);
  if (tied <= Math.max(1, ranking.length / 2)) return [];
  const share = Math.round((100 * tied) / ranking.length);
  return [`${share}% of the rows share one value of "${name}", so it hardly tells them apart.`];
}

export function epochsOf({ accuracy, recorded }: TrainingDynamics): number[] {
  return recorded?.epochs ?? Array.from(accuracy, (_, epoch) => epoch + 1);
}

export function learningCurve(dynamics: TrainingDynamics, score: ComputedScore): Diagnostic {
  const { accuracy, el2nEpoch, recorded } = dynamics;
  const [epochs, losses] = [epochsOf(dynamics), (recorded ?? dynamics.losses)?.meanLosses];
  const values = losses ? [...losses] : Array.from(accuracy, (share) => 100 * share);
  const isKnown = (_: number, at: number): boolean => !Number.isNaN(values[at]);
  const name = recorded ? 'Recorded model' : 'Proxy model';
  return {
    type: 'curve',
    title: `How the ${name.toLowerCase()} learned`,
    xLabel: 'Epoch',
    yLabel: losses ? 'Mean loss' : 'Training accuracy (%)',
    series: [{ name, x: epochs.filter(isKnown), y: values.filter(isKnown) }],
    marks: score === 'el2n' ? [{ x: el2nEpoch, label: 'EL2N taken' }] : [],
  };
}

export async function computedDifficulty(
  context: Context,
  asked: ComputedScore,
): Promise<Difficulty> {
  const id = scoreForTask(context, asked);
  const options = { el2nAlone: id === 'el2n', cartography: isCharted(id) };
  const dynamics = await signalOf(context, 'dynamics', options);
  const score = scoreColumnOf(dynamics, id);
  const [filled, aum] = [score.values, dynamics.aum].map((values) => withStandIns(context, values));
  const easiness = lowerIsHarder(id) ? filled : filled.map((value) => -value);
  const ranking = rankRows(context, ...(id === 'aum' ? [] : [easiness]), aum);
  const ties = tieWarnings({ ...score, values: filled }, ranking);
  const warnings = [...(dynamics.recorded?.warnings ?? []), ...ties];
  const margins = (dynamics.recorded ?? dynamics.losses)?.meanLosses ? undefined : dynamics.aum;
  return { ranking, score, filled, margins, diagnostics: [learningCurve(dynamics, id)], warnings };
}

/** The percent of `rows` for which another class led in training by over `lead`, as for a wrong label. */
export function doubtedPercent({ margins }: Difficulty, rows: Int32Array, lead = 0): number {
  const known = margins && valuesAt(margins, rows).filter((margin) => !Number.isNaN(margin));
  return known?.length ? (100 * known.filter((margin) => margin < -lead).length) / known.length : 0;
}

function columnDifficulty(context: Context, name: string, higherIsHarder: boolean): Difficulty {
  const given = context.pool.scores.get(name) as Float64Array;
  const sign = higherIsHarder ? -1 : 1;
  const ranking = rankRows(
    context,
    given.map((value) => (Number.isNaN(value) ? -Infinity : sign * value)),
  );
  const help = `Your column. ${higherIsHarder ? 'Higher' : 'Lower'} is taken as harder.`;
  const score = { name, help, values: new Float32Array(given) };
  const warnings = tieWarnings(score, ranking);
  const gaps = given.filter(Number.isNaN).length;
  if (gaps > 0)
    warnings.push(`${counted(gaps, 'row')} without a value of "${name}" ranked hardest.`);
  return { ranking, score, diagnostics: [], warnings };
}

/** `name` is one of the curator's score columns or, failing that, a computed score. */
export async function difficulty(
  context: Context,
  name: string,
  higherIsHarder: boolean,
): Promise<Difficulty> {
  const { scores } = context.pool;
  if (scores.has(name)) return columnDifficulty(context, name, higherIsHarder);
  const id = computedScores.find((each) => each === name);
  if (id) return computedDifficulty(context, id);
  const known = listed([...computedScores, ...scores.keys()], 12);
  throw new InputError(`There is no score ${quoted(name)}. The scores are: ${known}.`);
}
