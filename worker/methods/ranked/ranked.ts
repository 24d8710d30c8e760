import type { MethodInfo } from '../../../protocol/methods/method.ts';
import { strataOf } from '../../features/target.ts';
import { computedDifficulty, type ComputedScore } from '../../signals/difficulty.ts';
import { difficultySource } from '../../signals/providers/parameters.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { defineMethod, type Method } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { rankReasons } from '../reasons.ts';

/** Ranks the rows by one difficulty score and keeps one end of the ranking. */
function rankedBy(
  id: ComputedScore,
  words: Pick<MethodInfo, 'title' | 'summary' | 'citation'>,
): Method {
  return defineMethod({
    id,
    ...words,
    kind: 'subset',
    adaptation:
      'Without a recorded run of your own model, the score comes from a small network trained on the features, averaged over four runs. Class proportions are kept by default.',
    caution:
      'Keeping the hardest rows loses badly to random at small budgets, and wherever labels are noisy: wrong labels look hardest.',
    intendedBudgets: {
      unit: 'percent',
      least: 50,
      advice: 'So few rows from one end of its ranking lose badly to random. Use Auto.',
    },
    needs: ['features', 'labels'],
    signals: ['dynamics'],
    recordingForLabels: true,
    choosesSize: false,
    parameters: {
      keep: {
        type: 'choice',
        title: 'Keep',
        help: 'The hardest rows teach most on clean data; keeping the easiest drops wrong labels.',
        stage: 'select',
        default: 'hardest',
        choices: ['hardest', 'easiest'],
      },
      stratify: {
        type: 'boolean',
        title: 'Rank inside each class',
        help: 'Class budgets need this. One ranking of all rows can lose whole classes.',
        stage: 'select',
        default: true,
      },
      ...classBudgetParameters,
      ...difficultySource,
    },

    async fit(context) {
      const { ranking, score, diagnostics, warnings } = await computedDifficulty(context, id);
      return { model: { hardestFirst: ranking, score }, scores: [score], diagnostics, warnings };
    },

    select({ pool }, { hardestFirst, score }, budget, { keep, stratify, ...budgets }) {
      const ranking = keep === 'hardest' ? hardestFirst : hardestFirst.toReversed();
      const rankings = stratify ? strataOf(pool.target, ranking) : [ranking];
      const quotas = stratify ? classQuotas(pool, rankings, budget, budgets) : [budget];
      return {
        rows: takeLeading(rankings, quotas),
        preference: () => ({ rankings }),
        describe: () => ({ reasonOf: rankReasons(pool, rankings, score) }),
      };
    },
  });
}

export const el2n = rankedBy('el2n', {
  title: 'EL2N',
  summary: 'To trim clean data lightly: keeps the rows that a model gets most wrong early on.',
  citation: 'Deep Learning on a Data Diet: Finding Important Examples Early in Training',
});

export const forgetting = rankedBy('forgetting', {
  title: 'Forgetting',
  summary: 'To trim clean data lightly: keeps the rows that a model learns and then forgets.',
  citation: 'An Empirical Study of Example Forgetting during Deep Neural Network Learning',
});

export const aum = rankedBy('aum', {
  title: 'AUM',
  summary: 'Ranks by margin in training: keep the hardest of clean data, or the easiest of noisy.',
  citation: 'Identifying Mislabeled Data using the Area Under the Margin Ranking',
});
