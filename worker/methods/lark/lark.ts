import { counted, formatCount } from '../../../protocol/words.ts';
import { joinRows, sortedBy } from '../../compute/order.ts';
import { signalParameters } from '../language/parameters.ts';
import { rowTokens, tokenLoss } from '../language/row-tokens.ts';
import { defineMethod } from '../method.ts';
import { placesIn } from '../reasons.ts';
import { answerWeights, inRounds } from './answers.ts';
import { larkCharts, type Scores } from './charts.ts';
import { scoreCandidates } from './fit.ts';
import { LEAST_WEIGHT } from './scores.ts';

/** For each ranking, keys that put the best answer first. */
const rankings: Record<string, (scores: Scores) => Float32Array> = {
  lark: ({ lark }) => lark.values.map((value) => -value),
  learnability: ({ learnability }) => learnability.values.map((value) => -value),
  brier: ({ brier }) => brier.values.map((value) => -value),
  'lowest-loss': ({ loss }) => loss.values,
  longest: ({ length }) => length.values.map((value) => -value),
};

function tieWarnings(weights: Float32Array): string[] {
  const tied = weights.filter((weight) => weight === Math.fround(LEAST_WEIGHT)).length;
  if (tied === 0) return [];
  return [
    `A tie with the best answer left out leaves ${counted(tied, 'kept answer')} next to no weight.`,
  ];
}

export const lark = defineMethod({
  id: 'lark',
  title: 'LARK',
  kind: 'subset',
  summary:
    'For several verified answers to each question: keeps and weights those that your model would learn fastest.',
  citation: 'LARK: Learnability-Grounded Trajectory Selection for Efficient Reasoning Distillation',
  adaptation:
    'The Brier score and the loss are both means over tokens, as in its Algorithm 1. A question that keeps all its answers weights them equally. A budget is spread evenly over the questions.',
  caution:
    'It rewards firm disagreement with the model, which wrong answers also show: verify them first.',
  needs: ['text'],
  signals: ['tokens'],
  choosesSize: true,
  parameters: {
    ...signalParameters,
    answers: {
      type: 'integer',
      title: 'Answers per question',
      help: 'How many to keep of each question, where there is no budget.',
      stage: 'select',
      default: 3,
      min: 1,
      max: 1000,
    },
    rank: {
      type: 'choice',
      title: 'Rank by',
      help: "The paper's score, or a simpler one to set beside it, whose weights are equal.",
      stage: 'select',
      default: 'lark',
      choices: Object.keys(rankings),
    },
    weights: {
      type: 'choice',
      title: 'Weights',
      help: 'By the margin over the best answer left out, or equal. They add up to 1 in a question.',
      stage: 'select',
      default: 'margin',
      choices: ['margin', 'uniform'],
    },
  },

  fit: scoreCandidates,

  select({ pool }, model, budget, { answers, rank, weights: rule }) {
    const { questionOf, candidates, turns, unscored, sources, scores } = model;
    const keys = rankings[rank](scores);
    const ranked = candidates.map((rows) => sortedBy(rows, keys));
    const inTurn = (rounds: number): Int32Array =>
      joinRows([inRounds(ranked, turns, rounds), unscored]);
    const rows =
      budget === null ? inRounds(ranked, turns, answers) : inTurn(budget).subarray(0, budget);
    const margins = rank === 'lark' && rule === 'margin' ? scores.lark.values : undefined;
    const placeOf = placesIn(pool, ranked);
    return {
      rows,
      preference: () => ({
        rankings: [inTurn(pool.size)],
        isLastResort: (row) => placeOf(row).group < 0,
      }),
      describe(kept) {
        const weights = answerWeights(kept, questionOf, ranked, margins);
        const answered = new Set(kept.map((row) => questionOf[row])).size;
        const own = budget === null ? `, up to ${counted(answers, 'answer')} each` : ', evenly';
        const { sourceRows } = pool;
        return {
          weights,
          explanation: `The rows answer ${formatCount(answered)} of ${counted(ranked.length, 'question')}${kept === rows ? own : ''}. Their weights add up to 1 in each question.`,
          diagnostics: larkCharts({ sourceRows, sources, scores, ranked, kept, weights }),
          warnings: tieWarnings(weights),
          reasonOf(row) {
            const { group, rank: place } = placeOf(row);
            if (group < 0) return 'has no token scores';
            return place === 0
              ? 'the budget does not reach its question'
              : `ranks ${formatCount(place + 1)} of the ${formatCount(ranked[group].length)} answers to its question`;
          },
        };
      },
    };
  },

  tokens({ pool }, { signals }, row) {
    const { tokenBrier } = signals;
    const brier = tokenBrier && {
      name: 'Brier score',
      help: 'From 0 to 2: how firmly the model predicts another token here.',
      at: (token: number) => tokenBrier[token],
    };
    return rowTokens(signals, pool.sourceRows[row], [
      ...(brier ? [brier] : []),
      tokenLoss(signals),
    ]);
  },
});
