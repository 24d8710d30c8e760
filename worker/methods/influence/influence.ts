import { counted, formatCount, listed, quoted } from '../../../protocol/words.ts';
import { otherRows, positions, sortedBy } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { strataOf } from '../../features/target.ts';
import { remember, type Context, type SignalKey } from '../../signals/signal.ts';
import { stratifiedShares } from '../../signals/stratified-shares.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { defineMethod } from '../method.ts';
import { maskOfRows } from '../preference.ts';
import { takeLeading } from '../quotas.ts';
import { rankReasons } from '../reasons.ts';
import { targetParameters } from '../target.ts';
import { fragileOrHarmful, removalsByClass, sortedScores } from './charts.ts';
import { measureInfluence, withoutAbsentClasses, type Influences } from './measure.ts';
import { allowsExact, asPowersOfTen, mostTrainingRows, penaltyParameter } from './settings.ts';

/** With no target, one share in this many stands in. */
const STAND_IN_SHARES = 5;
const MOST_STAND_IN_ROWS = 10_000;

/** `sampled` is how many rows the classifier was fitted to, where that is not all that it could be. */
function influences(context: Context, penalty: number): Promise<Influences & { sampled?: number }> {
  const { pool, targetPool: given, seed } = context;
  const key: SignalKey = {
    name: 'influence 2',
    uses: ['labels', 'seed', 'target'],
    parameters: penalty,
  };
  return remember(context, key, async () => {
    const random = new Random(seedFor(seed, 'influence'));
    const [examples, target] = withoutAbsentClasses(
      await workingExamples(context),
      await workingExamples(context, given ?? pool),
    );
    const [standIn] = given
      ? [new Int32Array()]
      : stratifiedShares(pool.target, STAND_IN_SHARES, MOST_STAND_IN_ROWS, random);
    const weights = examples.classCount * (examples.features.columns + 1);
    const [others, most] = [otherRows(standIn, pool.size), mostTrainingRows(weights)];
    const measured = await measureInfluence(context, {
      examples,
      trainingRows: random.sample(others, most),
      target,
      targetRows: given ? positions(given.size) : standIn,
      penalty,
      exact: allowsExact(pool.size, weights),
    });
    return others.length > most ? { ...measured, sampled: most } : measured;
  });
}

/** Of rows that tie, the lower is dropped first. */
function steadiestFirst(fragility: Float64Array): Int32Array {
  return sortedBy(positions(fragility.length).reverse(), fragility);
}

export const influence = defineMethod({
  id: 'influence',
  title: 'Influence',
  kind: 'subset',
  summary:
    'When you want to trim a few percent: drops the rows whose smallest change would most move the loss on a validation set.',
  citation: 'Enhancing Prediction Performance through Influence Measure',
  adaptation:
    "The model is a linear classifier on the features, with its ridge penalty in the Hessian. Except on small problems, the measure leaves out how refitting moves a row's own prediction. With no target, a share of the pool stands in, and is scored like the other rows.",
  caution:
    'A high score means fragile, not harmful. At small budgets it keeps only the easiest rows, and loses to random.',
  intendedBudgets: {
    unit: 'percent',
    least: 90,
    advice: 'It trims a few rows, and cannot build a small set. Use Auto.',
  },
  needs: ['features', 'labels'],
  usesTarget: true,
  choosesSize: false,
  parameters: {
    ...targetParameters,
    penalty: penaltyParameter,
    byClass: {
      type: 'boolean',
      title: 'Trim each class on its own',
      help: 'Follow the class budgets. Otherwise the highest scores go, whatever their class.',
      stage: 'select',
      default: true,
    },
    ...classBudgetParameters,
  },

  async fit(context, { penalty }) {
    const { fragility, signed, sampled, isApproached } = await influences(context, penalty);
    const logs = asPowersOfTen(fragility);
    const ranking = steadiestFirst(fragility);
    const warnings: string[] = [];
    if (!context.targetPool) {
      warnings.push(
        'There is no labelled target split and there are no target rows, so a random share of the training rows stood in. Any wrong labels in it count as right.',
      );
    }
    if (sampled) {
      warnings.push(
        `The result is approximate: the classifier was fitted to ${formatCount(sampled)} rows, drawn at random.`,
      );
    }
    if (isApproached) {
      warnings.push(
        'The scores are approximate, and somewhat low: with so many classes they are approached in steps, not solved for.',
      );
    }
    if (fragility.every((own) => own === fragility[0])) {
      warnings.push('Every row has the same influence, so the first rows were dropped.');
    }
    return {
      model: { logs, signed, ranking, strata: strataOf(context.pool.target, ranking) },
      scores: [
        {
          name: 'Influence',
          help: 'How far a nudge to the row moves the target loss, as a power of ten.',
          values: logs,
        },
        {
          name: 'Signed influence',
          help: 'The predicted change in target loss without the row. Below 0, the row does harm.',
          values: signed,
        },
      ],
      warnings,
    };
  },

  select({ pool }, { logs, signed, ranking, strata }, budget, { byClass, ...budgets }) {
    const rankings = byClass ? strata : [ranking];
    const quotas = byClass ? classQuotas(pool, strata, budget, budgets) : [budget];
    return {
      rows: takeLeading(rankings, quotas),
      preference: () => ({ rankings }),
      describe(kept) {
        const isKept = maskOfRows(kept, pool.size);
        const emptied = pool.target.classNames.filter(
          (_, at) => strata[at].length > 0 && !strata[at].some((row) => isKept[row]),
        );
        return {
          diagnostics: [
            sortedScores(logs, ranking, kept.length),
            fragileOrHarmful(logs, signed, ranking, isKept),
            removalsByClass(pool, isKept),
          ],
          warnings:
            emptied.length > 0
              ? [
                  `No row is left of ${counted(emptied.length, 'class', 'classes')}: ${listed(emptied.map(quoted))}.`,
                ]
              : [],
          reasonOf: rankReasons(pool, rankings, { name: 'Influence', values: logs }),
        };
      },
    };
  },
});
