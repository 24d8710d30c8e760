import { formatCount } from '../../../protocol/words.ts';
import { Memo } from '../../compute/memo.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { difficulty } from '../../signals/difficulty.ts';
import { workingExamples } from '../../signals/working-features.ts';
import { hardnessParameters } from '../hardness.ts';
import { defineMethod } from '../method.ts';
import { aroundWindow } from '../preference.ts';
import { anchorBudgets, estimatedSweep, knownCurve, MOST_ROWS_SWEPT_IN_FULL } from './estimate.ts';
import { outsideSentences, windowReasons } from './evidence.ts';
import { prepareSweeps, qualityAt, qualityOfRows, sweep, windowOf } from './sweep.ts';
import type { Curve, Sweep } from './sweep.ts';
import { lastStart, rowsOf, scoreProfile } from './windows.ts';

const USUAL = { step: 5, penalty: 1, noisy: false };

export const bws = defineMethod({
  id: 'bws',
  title: 'BWS',
  kind: 'subset',
  summary: 'When you have a budget: finds whether easy, middling or hard rows serve it best.',
  citation:
    'BWS: Best Window Selection Based on Sample Scores for Data Pruning across Broad Ranges',
  adaptation:
    'Windows are judged by ridge regression on the features as they are, not on a network trained for each budget. The default score is EL2N, from your recorded run or else a small proxy network, and each class has its own ranking.',
  caution:
    'Its quality curve is a proxy, not your final accuracy, and its best window can lose to random.',
  needs: ['features', 'labels'],
  signals: ['dynamics'],
  choosesSize: false,
  parameters: {
    score: { ...hardnessParameters.score, default: 'el2n' },
    harder: hardnessParameters.harder,
    noisy: {
      type: 'boolean',
      title: 'Labels are noisy',
      help: 'Judge the windows on the easier half of the rows only, where wrong labels are rare.',
      stage: 'select',
      default: USUAL.noisy,
    },
    start: {
      type: 'number',
      title: 'Window start (%)',
      help: 'Your own start, from 0 at the hardest row, in place of the best one.',
      stage: 'select',
      perBudget: true,
      default: null,
      min: 0,
      max: 100,
    },
    step: {
      type: 'number',
      title: 'Step (%)',
      help: 'How far apart the starts that are tried lie.',
      stage: 'select',
      default: USUAL.step,
      min: 1,
      max: 100,
    },
    penalty: {
      type: 'number',
      title: 'Ridge penalty',
      help: "The paper's lambda. Larger makes the judging classifier smoother.",
      stage: 'select',
      default: USUAL.penalty,
      min: 0.001,
      max: 1_000_000,
    },
    dynamics: hardnessParameters.dynamics,
  },

  async fit(context, parameters) {
    const higherIsHarder = parameters.harder === 'higher';
    const { ranking, score, filled, warnings } = await difficulty(
      context,
      parameters.score,
      higherIsHarder,
    );
    const random = new Random(seedFor(context.seed, 'bws'));
    const ranked = await prepareSweeps(context, await workingExamples(context), ranking, random);
    const profile = scoreProfile(ranked.byDifficulty.rankings, filled ?? score.values);
    const curves = context.pool.size > MOST_ROWS_SWEPT_IN_FULL ? new Memo<Curve>(200) : undefined;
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
      backdrop: { type: 'window', profile },
    };
  },

  async select(
    context,
    { ranked, score, curves, sweeps },
    budget,
    { start: chosen, step, penalty, noisy },
  ) {
    const settings = { budget, step, penalty, noisy };
    const swept = await sweeps.get(JSON.stringify(settings), context.job, () =>
      curves ? estimatedSweep(context, ranked, settings, curves) : sweep(context, ranked, settings),
    );

    const last = lastStart(budget, context.pool.size);
    const start = Math.min(chosen ?? swept.bestStart, last);
    const [{ rankings }, window] = [ranked.byDifficulty, windowOf(ranked, budget, start)];
    const rows = rowsOf(rankings, window);
    const estimate = `With so many rows, the quality curve is estimated from those of nearby budgets, and can be some points off where it is steep. Its best few windows are compared on ${formatCount(swept.judgedRows)} sampled rows.`;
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
          ...(curves ? [estimate] : []),
        ];
        return {
          view: {
            type: 'window',
            ...swept,
            start: Math.min(start, lastStart(kept.length, context.pool.size)),
            width,
            quality,
          },
          explanation: sentences.join(' ') || undefined,
          reasonOf: windowReasons(context.pool, rankings, window, score),
        };
      },
    };
  },
});
