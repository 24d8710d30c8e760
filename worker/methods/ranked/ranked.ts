import type { MethodInfo } from '../../../protocol/methods/method.ts';
import { strataOf } from '../../features/target.ts';
import { computedDifficulty, type ComputedScore } from '../../signals/difficulty.ts';
import { checkedDifficultySources } from '../../signals/providers/parameters.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { defineMethod, type Method } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { rankReasons } from '../reasons.ts';
import { checkLabels, passOver } from './label-check.ts';

const UNUSED_PROBABILITIES =
  'Your probabilities were not used: they only serve to pass over likely label errors.';

/** Ranks the rows by one difficulty score and keeps one end of the ranking. */
function rankedBy(
  id: ComputedScore,
  words: Pick<MethodInfo, 'title' | 'summary' | 'citation' | 'anyTask'>,
): Method {
  return defineMethod({
    id,
    ...words,
    kind: 'subset',
    adaptation:
      'Without a recorded run of your own model, the score comes from a small network trained on the features, averaged over four runs. By default class proportions are kept, and the labels that Review would list go last. So do the other rows that its check predicts wrongly: all of them up to a budget of 10% of the trusted rows, and none from 60% unless the check abstains.',
    caution:
      'Keeping the hardest rows loses to random at small budgets. Unless likely errors are passed over, it also keeps wrong labels first.',
    intendedBudgets: {
      unit: 'percent',
      least: 50,
      advice: 'Far below that, it can lose badly to random. Use Auto.',
    },
    needs: ['features', 'labels'],
    signals: ['dynamics', 'labelNoise'],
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
      skipErrors: {
        type: 'boolean',
        title: 'Pass over likely errors',
        help: "Wrong labels look hardest, so check the labels as Review does, and take doubtful rows last. Off is the paper's pure ranking.",
        stage: 'fit',
        default: true,
      },
      stratify: {
        type: 'boolean',
        title: 'Rank inside each class',
        help: 'Class budgets need this. One ranking of all rows can lose whole classes.',
        stage: 'select',
        default: true,
      },
      ...classBudgetParameters,
      ...checkedDifficultySources,
    },

    async fit(context, { skipErrors, probabilities }) {
      const { ranking, score, diagnostics, warnings } = await computedDifficulty(context, id);
      const check = skipErrors ? await checkLabels(context) : undefined;
      const ofCheck = check?.warnings ?? (probabilities ? [UNUSED_PROBABILITIES] : []);
      return {
        model: { hardestFirst: ranking, score, check },
        scores: [score],
        diagnostics,
        warnings: [...new Set([...warnings, ...ofCheck])],
      };
    },

    select({ pool }, { hardestFirst, score, check }, budget, { keep, stratify, ...budgets }) {
      const pure = keep === 'hardest' ? hardestFirst : hardestFirst.toReversed();
      const passed = check && passOver(pool, pure, check, budget);
      const ranking = passed?.ranking ?? pure;
      const rankings = stratify ? strataOf(pool.target, ranking) : [ranking];
      const quotas = stratify ? classQuotas(pool, rankings, budget, budgets) : [budget];
      const [rows, byRank] = [takeLeading(rankings, quotas), rankReasons(pool, rankings, score)];
      return {
        rows,
        preference: () => ({ rankings, isLastResort: passed?.isDoubted }),
        describe: (kept) => ({
          explanation: passed?.explain(kept, kept === rows),
          reasonOf: (row) => passed?.reasonOf(row) ?? byRank(row),
        }),
      };
    },
  });
}

export const el2n = rankedBy('el2n', {
  title: 'EL2N',
  summary: 'To trim lightly: keeps the rows that a model gets most wrong early on.',
  citation: 'Deep Learning on a Data Diet: Finding Important Examples Early in Training',
  anyTask:
    "The paper is about classes. Here the score is the length of the error under the task's own loss: in the number, or in each label's chance or count of boxes. Only the labels that Review would list go last.",
});

export const forgetting = rankedBy('forgetting', {
  title: 'Forgetting',
  summary: 'To trim lightly: keeps the rows that a model learns and then forgets.',
  citation: 'An Empirical Study of Example Forgetting during Deep Neural Network Learning',
});

export const aum = rankedBy('aum', {
  title: 'AUM',
  summary: 'To trim lightly: keeps the rows whose label led by the least margin in training.',
  citation: 'Identifying Mislabeled Data using the Area Under the Margin Ranking',
});
