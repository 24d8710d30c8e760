/** An experiment's tables and sentences, for the window, the command line and the report alike. */
import { describeCost } from '../methods/budget.ts';
import { counted, formatCount, quoted, rounded } from '../words.ts';
import { describeSignals } from '../methods/dynamics.ts';
import { hasRecipes, hasSubsets, isOutside, onlyCleans } from './entrants.ts';
import { ALL_ROWS, OWN_SIZE, type Experiment, type Setting, type Trial } from './experiment.ts';
import { experimentKinds } from './kinds.ts';
import { measureOf, type Measure } from './measures.ts';
import { COVERED_BOXES, proxyWords } from './proxy-words.ts';
import { finishedSeeds, smallestWithin, type Placing, type Standing } from './standings.ts';
import { describeTrainer, describeTrainings, formatDuration } from './trainings.ts';
import { describeLead, estimateOf, formatMeasure } from './verdict.ts';

/** A trainer may report dozens of metrics. A table has the one on show, and the first others. */
const MOST_METRIC_COLUMNS = 3;

export const LEADERS = 'the best, and those within noise of it';

export function formatSeconds(seconds: number): string {
  return seconds < 0.05 ? '< 0.1 s' : `${seconds.toFixed(1)} s`;
}

export function budgetTitle(budget: string, setting: Setting): string {
  if (budget === OWN_SIZE) return onlyCleans(setting) ? 'full size' : 'own size';
  if (budget.endsWith('%')) return budget;
  return describeCost(budget) ?? counted(Number(budget), experimentKinds[setting.kind].unit);
}

/** With `isMatch`, it is the random subset that is as large as that of a recipe. */
export type TrialName = Pick<Trial, 'method' | 'budget' | 'seed'> & { isMatch?: boolean };

export function trialTitle({ method, budget, seed, isMatch }: TrialName, setting: Setting): string {
  const title = setting.methods.find(({ id }) => id === method)?.title ?? method;
  const size = method === ALL_ROWS ? '' : ` at ${budgetTitle(budget, setting)}`;
  return `${isMatch ? 'Random, as large as ' : ''}${title}${size}, seed ${seed}`;
}

export interface TextColumn<Row = Placing> {
  title: string;
  help?: string;
  cell(row: Row): string;
  /** Makes it a column of verdicts, and says which of them are losses. */
  loses?(row: Row): boolean;
}

/** The columns of a ranking by `shown`, after the method's name. */
export function rankingColumns(setting: Setting, shown = setting.measures[0]): TextColumn[] {
  const { baselines, rows, seconds, axes } = experimentKinds[setting.kind];
  const isAlone = Object.keys(baselines).length === 1;
  const end = ({ curve }: Placing): Placing['curve'][number] => curve[curve.length - 1];
  const training: TextColumn[] = [
    { title: 'Steps', cell: (each) => formatCount(end(each).x) },
    { title: 'Time', help: 'Choosing included', cell: (each) => formatSeconds(end(each).seconds) },
  ];
  const choosing: TextColumn = {
    title: seconds ?? '',
    help: 'From cold, with the signals that it needs',
    cell: (each) =>
      each.method === ALL_ROWS || isOutside(each.method, setting)
        ? ''
        : formatSeconds(each.seconds),
  };
  const trainerTime: TextColumn = {
    title: 'Training time',
    help: 'What your trainer took for one seed, also where the result came from the cache',
    cell: ({ trials }) => {
      const times = trials.flatMap(({ training: run }) => (!run || run.failure ? [] : run.seconds));
      return times.length > 0 ? formatDuration(estimateOf(times).mean) : '';
    },
  };
  const few = [...new Set([shown, ...setting.measures])].slice(0, MOST_METRIC_COLUMNS);
  const tabled = setting.measures.filter(
    (measure) => !setting.trainer || few.includes(measure) || measure === 'corrupted',
  );
  const { title: shownTitle, decimals } = measureOf(shown, setting);
  const matched: TextColumn = {
    title: 'Random, same size',
    help: `${shownTitle} of a random subset of the uncleaned rows that is as large as the recipe's`,
    cell: ({ random }) => (random ? formatMeasure(random, shown, setting) : ''),
  };
  return [
    { title: rows, cell: (each) => formatCount(each.rows) },
    ...tabled.map((measure): TextColumn => ({
      ...measureOf(measure, setting),
      cell: ({ values }) => formatMeasure(values, measure, setting),
    })),
    ...(axes.some(({ by }) => by === 'seconds') ? training : []),
    // Steps are not timed, so a recipe's time would mislead.
    ...(hasRecipes(setting) ? [matched] : seconds ? [choosing] : []),
    ...(setting.trainer ? [trainerTime] : []),
    ...Object.entries(baselines).map(([id, name]): TextColumn => ({
      title: isAlone ? 'Verdict' : `Against ${name}`,
      help: 'A test at 95% confidence, on runs with the same seed. It takes no account of time.',
      cell: ({ against, failed, trials }) =>
        [
          describeLead(against[id], isAlone ? name : undefined, decimals),
          failed > 0 && `${failed} of ${counted(trials.length, 'trial')} failed`,
        ]
          .filter(Boolean)
          .join('; '),
      loses: ({ against }) => against[id]?.verdict === 'loses',
    })),
  ];
}

function describeImbalance({ imbalance, measures: [main] }: Setting): string {
  if (!imbalance) return '';
  const { percent, rarest, rarestHeldOut } = imbalance;
  const ranked = main === 'auc' ? ', so methods are ranked by AUC' : '';
  const held =
    rarestHeldOut > 0
      ? `The held-out rows have ${counted(rarestHeldOut, 'row')} of the rarest class, ${quoted(rarest)}.`
      : `No held-out row is of the class ${quoted(rarest)}, so these figures say nothing about it. Give a test split that has some.`;
  return ` Always guessing the commonest class would be ${percent.toFixed(1)}% accurate on the training rows${ranked}. ${held}`;
}

function comparisonBasis(setting: Setting<'compare'>): string {
  const { request, measures: measured, trainingRows, heldOutRows } = setting;
  const { usesTestSplit, corruptedRows } = setting;
  const held = `${counted(heldOutRows, 'row')} ${usesTestSplit ? 'of your test split' : 'that were held out first'}`;
  const words = proxyWords[setting.task ?? 'classification'];
  const isLabelled = !measured.includes('coverage') && !measured.includes('perplexity');
  const coversBoxes = measured.includes('boxCoverage');
  const learner = `${request.learner === 'linear' ? words.linear : 'A small neural network'} ${words.trained}`;
  const judge = isLabelled
    ? coversBoxes
      ? COVERED_BOXES
      : learner
    : measured.includes('perplexity')
      ? 'The small built-in language model, a weak stand-in for yours, was trained on each subset for the same number of steps, and tested on'
      : 'Without labels, each subset was measured against';
  const caveat =
    isLabelled && !coversBoxes && !usesTestSplit
      ? ` Wrong labels among those ${words.harm}, and accepted suggestions may flatter it.`
      : '';
  const trust = isLabelled ? ` ${words.limit}` : '';
  const stress = corruptedRows > 0 ? ` ${words.corrupted(corruptedRows)}` : '';
  const [start, end] = hasRecipes(setting)
    ? ['Steps and methods worked on', 'which no step dropped or corrected and no method saw']
    : ['Methods chose among', 'which no method saw'];
  const judged = setting.trainer
    ? describeTrainer(setting)
    : `${judge} ${held}, ${end}.${describeImbalance(setting)}${caveat}${trust}`;
  const outside =
    hasSubsets(setting) && heldOutRows > 0 && !usesTestSplit
      ? ' Outside subsets were trained on without their held-out rows, but may have been chosen with those in view.'
      : '';
  return `${start} ${counted(trainingRows, 'row')}. ${judged}${outside}${stress}`;
}

function describeBaselines({ setting, trials }: Experiment): string {
  if (!hasRecipes(setting)) return '';
  const isLeaky = trials.some(({ steps }) => steps?.some(({ leaked }) => leaked));
  const leaks = isLeaky ? ', so copies of test rows flatter their scores' : '';
  const coverage =
    !setting.trainer && setting.measures.includes('coverage')
      ? ' Dropping rows never raises coverage, so at full size a step can only be seen to hurt.'
      : '';
  return ` Random subsets and all rows are not cleaned${leaks}.${coverage}`;
}

/** How the figures were got, in a few sentences. */
export function describeExperiment(experiment: Experiment): string {
  const [{ setting }, seeds] = [experiment, finishedSeeds(experiment).length];
  const signals = describeSignals(
    setting.methods.filter(({ off }) => !off),
    true,
  );
  const spread =
    seeds > 1
      ? `± is the standard error over ${seeds} seeds.`
      : 'One seed does not show how much results vary, so it gives no verdict.';
  return `${setting.basis ?? comparisonBasis(setting as Setting<'compare'>)}${describeBaselines(experiment)} ${spread}${describeTrainings(experiment)}${signals && ` ${signals}`}`;
}

/** Null for an experiment that has run to its end. */
export function describeUnfinished(experiment: Experiment): string | null {
  const [{ kind, request }, seeds] = [experiment.setting, finishedSeeds(experiment).length];
  if (seeds >= request.seeds) return null;
  const counts =
    seeds > 0
      ? `Only the ${seeds} of ${request.seeds} seeds that ran to the end ${seeds > 1 ? 'are' : 'is'} counted.`
      : 'Its first seed did not run to the end, so some results are missing.';
  return `This ${experimentKinds[kind].noun} is unfinished. ${counts}`;
}

export function describeOverlap({ request }: Setting): string {
  return `Each figure is the share of the smaller subset's rows that the other method keeps too, with seed ${request.seed ?? 0}.`;
}

/** What follows the number in "within 2 points of all rows". */
export function gapUnit(points: number, measure: Measure, setting: Setting): string {
  const { point, title } = measureOf(measure, setting);
  if (point === null) return '%';
  const unit = points === 1 ? ' point' : ' points';
  return point === 1 ? unit : `${unit} (${rounded(points * point)} in ${title})`;
}

/** Which subset of a comparison is the smallest to come within `points` of all the rows. */
export function describeSmallest(
  standings: Standing[],
  points: number,
  measure: Measure,
  setting: Setting,
): string {
  const near = `within ${points}${gapUnit(points, measure, setting)} of all rows`;
  if (!standings.some(({ method, values }) => method === ALL_ROWS && values[measure]))
    return `Which subsets come ${near} is not known.`;
  const found = smallestWithin(standings, points, measure, setting);
  return found
    ? `Smallest subset ${near}: ${found.title} at ${budgetTitle(found.budget, setting)} (${counted(found.rows, 'row')}).`
    : `No subset came ${near}. Try larger budgets.`;
}
