import { joinRows, sumOf, valuesAt } from '../../compute/order.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { keptScatter } from '../language/charts.ts';
import { coverageOf, lacking } from '../language/needs.ts';
import { pairedSignalParameters } from '../language/parameters.ts';
import { bestFirst } from '../language/ranking.ts';
import {
  learningGain,
  referenceLoss,
  responseTokens,
  rowTokens,
  tokenLoss,
} from '../language/row-tokens.ts';
import { defineMethod } from '../method.ts';
import { rankReasons } from '../reasons.ts';

export const rhoLoss = defineMethod({
  id: 'rho-loss',
  title: 'RHO-loss',
  kind: 'subset',
  summary:
    'A baseline for text: keeps the rows that a reference model predicts much better than yours.',
  citation: 'Prioritized Training on Points that are Learnable, Worth Learning, and Not Yet Learnt',
  adaptation:
    'Rows are ranked once, by the mean over their response tokens, not in every batch of training.',
  caution:
    'Rows are judged one by one, so the best can be much alike. With the built-in model it can lose to random rows.',
  needs: ['text'],
  signals: ['tokens'],
  choosesSize: false,
  parameters: pairedSignalParameters,

  async fit(context) {
    const { pool } = context;
    const signals = await signalOf(context, 'tokens');
    const { refLogprob } = signals;
    if (!refLogprob) throw lacking(signals, 'RHO-loss', 'refLogprob');
    const gain = learningGain(signals, refLogprob);
    const values = Float32Array.from(pool.sourceRows, (row) => {
      const tokens = responseTokens(signals, refLogprob, row);
      return sumOf(tokens.map(gain.at)) / tokens.length;
    });
    const { scored, unscored, warnings } = coverageOf(pool, signals, values);
    if (scored.length === 0) throw lacking(signals, 'RHO-loss', 'refLogprob');

    const reducible = {
      name: 'Reducible loss',
      help: "The model's mean loss on the response, less the reference model's.",
      values,
    };
    const loss = {
      name: 'Loss',
      help: "The model's mean loss on the response.",
      values: valuesAt(signals.loss, pool.sourceRows),
    };
    const ranking = joinRows([bestFirst(scored, values), unscored]);
    const tokenScores = [gain, tokenLoss(signals), referenceLoss(refLogprob)];
    return {
      model: { signals, tokenScores, reducible, loss, ranking },
      scores: [reducible, loss],
      warnings,
    };
  },

  select: ({ pool }, { reducible, loss, ranking }, budget) => ({
    rows: ranking.subarray(0, budget),
    preference: () => ({
      rankings: [ranking],
      isLastResort: (row) => Number.isNaN(reducible.values[row]),
    }),
    describe: (kept) => ({
      diagnostics: [
        keptScatter('How much of the loss can be shed', loss, reducible, kept),
        keptHistogram(reducible, kept),
      ],
      reasonOf: rankReasons(pool, [ranking], reducible),
    }),
  }),

  tokens: ({ pool }, { signals, tokenScores }, row) =>
    rowTokens(signals, pool.sourceRows[row], tokenScores),
});
