import { Memo } from '../../compute/memo.ts';
import { valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { strataOf } from '../../features/target.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { histogramOf } from '../diagnostics.ts';
import { signalParameters } from '../language/parameters.ts';
import { defineMethod } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { rankReasons } from '../reasons.ts';
import { proxyParameters, targetParameters, wantsLanguage } from '../target.ts';
import { languageScoring } from './language-scoring.ts';
import { noisyRanking } from './scores.ts';
import { classifierScoring, importedScoring } from './scoring.ts';

const PAPER_NOISE = 0.1;
const WIDE_NOISE = 1;

export const pds = defineMethod({
  id: 'pds',
  title: 'PDS',
  kind: 'subset',
  summary:
    'When you have a trusted target set: keeps the rows that make a model good at it soonest.',
  citation: 'Data Selection via Optimal Control for Language Models',
  adaptation:
    'The proxy is a linear classifier on the features or, for text without classes, a small built-in language model. It scores every row itself; only beyond 20,000 rows of text, or where imported scores leave rows out, does ridge regression on the features score the rest. Scores are standardised at each checkpoint, not projected onto the simplex. For a classifier, or with no target, the noise is 1 where the paper has 0.1, which lost badly to random there. With no target, shares of the pool stand in by turns.',
  caution:
    'Rows are judged one by one, so the best are much alike: with the noise turned down it loses badly to random. It can also lose when the target is just a sample of the pool, or is missing: on mixed text it then keeps mostly the commonest kind.',
  needs: ['features', 'labels'],
  usesTarget: true,
  textForLabels: true,
  signals: ['tokens'],
  choosesSize: false,
  parameters: {
    ...targetParameters,
    ...proxyParameters,
    signals: {
      ...signalParameters.signals,
      help: "Your own solver's pmp_score, for all rows or some, in place of any proxy.",
    },
    noise: {
      type: 'number',
      title: 'Noise',
      help: "The paper's tau, in standard deviations of the score. More gives a more varied subset; 0 keeps the top scores. Unset, it is 0.1 for language data with a target or imported scores, and otherwise 1.",
      stage: 'select',
      default: null,
      min: 0,
      max: 100,
    },
    byClass: {
      type: 'boolean',
      title: 'Fill each class on its own',
      help: 'Follow the class budgets. Otherwise the scores decide the mix of classes too, as they always do for language data.',
      stage: 'select',
      default: true,
    },
    ...classBudgetParameters,
    steps: {
      type: 'integer',
      title: 'Steps',
      help: 'How far the target loss is followed from each of the five checkpoints; at most 200 for the language model.',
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

  async fit(context, { proxy, signals, steps, spacing, rate }) {
    const schedule = { steps, spacing, rate };
    const isLanguage = wantsLanguage({ proxy, signals }, context.pool);
    const { diagnostics, warnings, ...scored } = await (signals
      ? importedScoring(context)
      : isLanguage
        ? languageScoring(context, schedule)
        : classifierScoring(context, schedule));
    const usualNoise = isLanguage && (context.targetPool || signals) ? PAPER_NOISE : WIDE_NOISE;
    const help = 'How much the row speeds up learning the target, in standard deviations.';
    return {
      model: { ...scored, isLanguage, usualNoise, rankings: new Memo<Int32Array>(4) },
      scores: [{ name: 'Target gain', help, values: scored.scores }],
      diagnostics,
      warnings,
    };
  },

  async select(context, model, budget, { noise: given, byClass, ...budgets }) {
    const noise = given ?? model.usualNoise;
    const { scores, rankings, isLanguage, curvesOf } = model;
    const { pool, seed, job } = context;
    const ranking = await rankings.get(String(noise), job, async () => {
      const random = new Random(seedFor(seed, 'pds', 'noise'));
      return noisyRanking(scores, noise, () => Math.max(Number.EPSILON, random.next()));
    });
    const isByClass = byClass && !isLanguage;
    const groups = isByClass ? strataOf(pool.target, ranking) : [ranking];
    const quotas = isByClass ? classQuotas(pool, groups, budget, budgets) : [budget];
    const name = noise > 0 ? 'a noisy ranking of Target gain' : 'Target gain';
    return {
      rows: takeLeading(groups, quotas),
      preference: () => ({ rankings: groups }),
      async describe(kept) {
        const histogram = histogramOf('Scores of the kept rows', 'Target gain', [
          { name: 'kept', values: valuesAt(scores, kept) },
          { name: 'all', values: scores },
        ]);
        const curves = curvesOf ? [await curvesOf(context, kept)] : [];
        const reasonOf = rankReasons(pool, groups, { name, values: scores });
        return { diagnostics: [...curves, histogram], reasonOf };
      },
    };
  },

  tokens: (context, { tokensOf }, row) => tokensOf?.(context, row) ?? null,
});
