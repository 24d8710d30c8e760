/** What a model of the labels so far would answer for some rows, to save the curator keystrokes. */
import { spellSet, type LabelNumbers, type LabelSets } from '../../protocol/dataset/tasks.ts';
import type { Queue } from '../../protocol/methods/labelling.ts';
import { joinRows } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { labelsVary } from '../features/strata/label-groups.ts';
import { learners, trainAndPredict } from '../models/learner.ts';
import { expectedOf, type Wanted } from '../models/wanted.ts';
import { likeliestClasses } from './label-proxy.ts';
import type { Context } from './signal.ts';
import { roundTo } from './values/numbers/rounding.ts';
import { workingExamples } from './working-features.ts';

const MOST_LABELLED_ROWS = 8192;
/** A guessed number is rounded to about this share of the labels' standard deviation. */
const PRECISION = 0.02;

type Guesses = Pick<Queue, 'guesses' | 'suggestions'>;

/** Within the known values, and whole where they all are. */
function guessNumbers(
  { numbers }: LabelNumbers,
  { centre, scale }: Wanted,
  expected: Float32Array,
): Guesses {
  const known = numbers.filter((value) => !Number.isNaN(value)).sort();
  const finest = Math.floor(Math.log10(PRECISION * scale));
  const step = 10 ** (known.every(Number.isInteger) ? Math.max(0, finest) : finest);
  const suggestions = Array.from(expected, (own) => {
    const value = roundTo(centre + scale * own, step);
    return String(Math.min(known[known.length - 1], Math.max(known[0], value)));
  });
  return { guesses: suggestions.map(() => []), suggestions };
}

/** The labels that are more likely than not or, where no row is known to have none, the likeliest. */
function guessSets(
  { names, sets, ofRow }: LabelSets,
  expected: Float32Array,
  most: number,
): Guesses {
  const mayBeEmpty = ofRow.some((set) => sets[set]?.length === 0);
  const ranked = Array.from({ length: expected.length / names.length }, (_, at) =>
    names
      .map((_name, label) => ({ label, probability: expected[at * names.length + label] }))
      .sort((a, b) => b.probability - a.probability),
  );
  const likely = ranked.map((own) =>
    own.filter(({ probability }, rank) => probability > 0.5 || (rank === 0 && !mayBeEmpty)),
  );
  return {
    guesses: ranked.map((own, at) => own.slice(0, Math.max(most, likely[at].length))),
    suggestions: likely.map((own) => spellSet(own.map(({ label }) => names[label]))),
  };
}

/** `most` is how many classes or labels to list for a row. Boxes are never guessed. */
export async function labelGuesses(
  context: Context,
  rows: Int32Array,
  most: number,
): Promise<Guesses> {
  const [{ target }, seed] = [context.pool, seedFor(context.seed, 'guesses')];
  const { values } = target;
  if (!values) return { guesses: await likeliestClasses(context, rows, most) };
  if (values.task === 'detection' || !labelsVary(target))
    return { guesses: Array.from(rows, () => []), suggestions: Array.from(rows, () => null) };

  const examples = await workingExamples(context);
  const taught = new Random(seed).sample(joinRows(target.members), MOST_LABELLED_ROWS);
  const training = { ...learners.mlp, examples, rows: taught, seed };
  const query = { ...training, queries: examples.features, queryRows: rows };
  const [outputs] = await context.compute.map(
    trainAndPredict,
    [query],
    context.job,
    'Guessing labels',
  );
  const wanted = examples.wanted as Wanted;
  const expected = expectedOf(wanted, outputs);
  return values.task === 'regression'
    ? guessNumbers(values, wanted, expected)
    : guessSets(values, expected, most);
}
