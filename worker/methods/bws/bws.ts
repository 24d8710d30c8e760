import { Memo } from '../../compute/memo.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { ridgeMeasures } from '../../models/ridge-errors.ts';
import { scaledBy } from '../../models/scaled-by.ts';
import { difficulty } from '../../signals/difficulty.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { defineMethod } from '../method.ts';
import { aroundWindow } from '../preference.ts';
import { anchorBudgets, estimatedSweep, knownCurve } from './estimate.ts';
import {
  estimateSentence,
  extractorSentences,
  outsideSentences,
  windowReasons,
} from './evidence.ts';
import { parameters, USUAL } from './parameters.ts';
import { prepareSweeps, windowOf } from './ranked.ts';
import { qualityAt, qualityOfRows, sweep } from './sweep.ts';
import type { Curve, Sweep } from './sweep.ts';
import { lastStart, rowsOf, scoreProfile } from './windows.ts';

export const bws = defineMethod({
  id: 'bws',
  title: 'BWS',
  kind: 'subset',
  summary: 'When you have a budget: finds whether easy, middling or hard rows serve it best.',
  citation:
    'BWS: Best Window Selection Based on Sample Scores for Data Pruning across Broad Ranges',
  adaptation:
    'The feature extractor is a layer of 128 units on the features. It learns from as many random rows as the budget, rounded to a power of two and at most 8,192, and is left out beyond 128 classes. A window starts at one rank among all rows, from which each class fills its proportional share. The default score is EL2N, from your recorded run or else a small proxy network.',
  anyTask:
    "The paper is about classes. Here rows rank by the length of their error under the task's own loss. Each window trains a ridge regression: on the number, on a 0 or 1 for each label, or on the log of each class's count of boxes. The window with the best R², or for several labels the best micro F1, is kept.",
  caution:
    'Its quality curve is a proxy, not your final result. At large budgets its best window can lose to random.',
  needs: ['features', 'labels'],
  signals: ['dynamics'],
  choosesSize: false,
  parameters,

  async fit(context, values) {
    const [higherIsHarder, isShared] = [values.harder === 'higher', values.ranking === 'shared'];
    const { ranking, score, filled, warnings } = await difficulty(
      context,
      values.score,
      higherIsHarder,
    );
    const random = new Random(seedFor(context.seed, 'bws'));
    // Ridge penalises its bias, so counts of boxes must be centred.
    const examples = scaledBy(await workingExamples(context), () => true);
    const ranked = prepareSweeps(examples, ranking, isShared, random);
    const profile = scoreProfile(isShared ? [ranking] : ranked.rankings, filled ?? score.values);
    const curves = ranked.isLarge ? new Memo<Curve>(200) : undefined;
    if (curves) {
      const anchors = anchorBudgets(ranked);
      for (const [at, budget] of anchors.entries()) {
        context.job.progress('Trying the windows', at / anchors.length);
        await knownCurve(context, ranked, { ...USUAL, budget }, curves);
      }
    }
    return {
      model: { ranked, score, curves, sweeps: new Memo<Sweep>(200) },
      scores: [score],
      warnings,
      backdrop: { type: 'window', profile, isShared },
    };
  },

  async select(
    context,
    { ranked, score, curves, sweeps },
    budget,
    { start: chosen, step, penalty, noisy, extractor },
  ) {
    const settings = { budget, step, penalty, noisy, extractor };
    const swept = await sweeps.get(JSON.stringify(settings), context.job, () =>
      curves ? estimatedSweep(context, ranked, settings, curves) : sweep(context, ranked, settings),
    );

    const last = lastStart(budget, context.pool.size);
    const start = Math.min(chosen ?? swept.bestStart, last);
    const [{ rankings }, window] = [ranked, windowOf(ranked, budget, start)];
    const [rows, { wanted }] = [rowsOf(rankings, window), ranked.examples];
    return {
      rows,
      preference: () => ({
        rankings: rankings.map((ranking, label) =>
          aroundWindow(ranking, window.offsets[label], window.quotas[label]),
        ),
      }),
      async describe(kept) {
        const quality =
          kept === rows
            ? (swept.curve.find((point) => point.start === start)?.quality ??
              (await qualityAt(context, ranked, settings, start)))
            : await qualityOfRows(context, ranked, settings, kept);
        const width = 100 - lastStart(kept.length, context.pool.size);
        const sentences = [
          ...outsideSentences(context.pool, rows, kept),
          ...extractorSentences(context.pool, ranked, settings),
          ...(curves ? [estimateSentence(ranked, settings)] : []),
        ];
        return {
          view: {
            type: 'window',
            ...swept,
            start: Math.min(start, lastStart(kept.length, context.pool.size)),
            width,
            quality,
            measure: wanted ? ridgeMeasures[wanted.loss] : 'accuracy',
          },
          explanation: sentences.join(' ') || undefined,
          reasonOf: windowReasons(context.pool, rankings, window, score),
        };
      },
    };
  },
});
