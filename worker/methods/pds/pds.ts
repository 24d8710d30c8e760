import { valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { Memo } from '../../signals/memo.ts';
import { classBudgetParameters, classQuotas, strataOf } from '../class-budgets.ts';
import { histogramOf } from '../diagnostics.ts';
import { defineMethod } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { targetParameters } from '../target.ts';
import { agreements, agreementTable, learningCurves } from './charts.ts';
import { checkpointScores, proxyRuns } from './checkpoints.ts';
import { meanScores, noisyRanking } from './scores.ts';

const LEAST_AGREEMENT = 0.2;

export const pds = defineMethod({
  id: 'pds',
  title: 'PDS',
  kind: 'subset',
  summary:
    'When you have a trusted target set: keeps the rows that make a model good at it soonest.',
  citation: 'Data Selection via Optimal Control for Language Models',
  adaptation:
    'The proxy is a linear classifier on the features, not a language model, and it scores every row itself, with no learned scorer. Scores are standardised at each checkpoint, not projected onto the simplex. The noise is 1 where the paper has 0.1, which lost badly to random on classification sets. With no target, shares of the pool stand in by turns.',
  caution:
    'Rows are judged one by one, so the best are much alike: with the noise turned down it loses badly to random. It can also lose when the target is just a sample of the pool.',
  needs: ['features', 'labels'],
  choosesSize: false,
  parameters: {
    ...targetParameters,
    noise: {
      type: 'number',
      title: 'Noise',
      help: "The paper's tau, in standard deviations of the score. More gives a more varied subset; 0 keeps the top scores.",
      stage: 'select',
      default: 1,
      min: 0,
      max: 100,
    },
    byClass: {
      type: 'boolean',
      title: 'Fill each class on its own',
      help: 'Follow the class budgets. Otherwise the scores decide the mix of classes too.',
      stage: 'select',
      default: true,
    },
    ...classBudgetParameters,
    steps: {
      type: 'integer',
      title: 'Steps',
      help: 'How far the target loss is followed from each of the five checkpoints.',
      stage: 'fit',
      default: 100,
      min: 1,
      max: 1000,
    },
    spacing: {
      type: 'integer',
      title: 'Steps between checkpoints',
      help: 'Fewer judges the rows earlier in training.',
      stage: 'fit',
      default: 10,
      min: 0,
      max: 10_000,
    },
    rate: {
      type: 'number',
      title: 'Learning rate',
      help: 'As a multiple of a rate that is known to be stable on these features.',
      stage: 'fit',
      default: 1,
      min: 0.001,
      max: 100,
    },
  },

  async fit(context, { steps, spacing, rate }) {
    const schedule = { steps, spacing, rate };
    const runs = await proxyRuns(context, schedule);
    const byCheckpoint = await checkpointScores(context, schedule, runs);
    const scores = meanScores(byCheckpoint);
    const agreement = agreements(byCheckpoint);
    const warnings: string[] = [];
    if (!context.target) {
      warnings.push(
        'There is no labelled target split and there are no target rows, so random shares of the training rows stood in. PDS gains most from a target that is cleaner than the pool, or unlike it.',
      );
    }
    if (scores.every((score) => score === 0)) {
      warnings.push('Every row has the same score, so the scores played no part in the choice.');
    } else if (Math.max(...agreement) < LEAST_AGREEMENT) {
      warnings.push(
        'The checkpoints do not agree on which rows help, so the scores are mostly chance.',
      );
    }
    const help = 'How much the row speeds up learning the target, in standard deviations.';
    return {
      model: { scores, run: runs[0], rankings: new Memo<Int32Array>(4) },
      scores: [{ name: 'Target gain', help, values: scores }],
      diagnostics: [agreementTable(runs, agreement)],
      warnings,
    };
  },

  async select(context, { scores, run, rankings }, budget, { noise, byClass, ...budgets }) {
    const { pool, seed, job } = context;
    const ranking = await rankings.get(String(noise), job, async () => {
      const random = new Random(seedFor(seed, 'pds', 'noise'));
      return noisyRanking(scores, noise, () => Math.max(Number.EPSILON, random.next()));
    });
    const strata = strataOf(pool, ranking);
    const rows = byClass
      ? takeLeading(strata, classQuotas(pool, strata, budget, budgets))
      : ranking.slice(0, budget);

    const histogram = histogramOf('Scores of the kept rows', 'Target gain', [
      { name: 'kept', values: valuesAt(scores, rows) },
      { name: 'all', values: scores },
    ]);
    return { rows, diagnostics: [await learningCurves(context, run, rows), histogram] };
  },
});
