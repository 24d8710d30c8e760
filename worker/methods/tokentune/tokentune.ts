import { counted } from '../../../protocol/words.ts';
import { joinRows } from '../../compute/order.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { keptScatter } from '../language/charts.ts';
import type { LanguageSubset } from '../language/language-subset.ts';
import { coverageOf, lacking } from '../language/needs.ts';
import { bestFirst } from '../language/ranking.ts';
import { learningGain, referenceLoss, rowTokens, tokenLoss } from '../language/row-tokens.ts';
import { defineMethod } from '../method.ts';
import { rankReasons, scoreOf } from '../reasons.ts';
import { clustersOf, playBandit } from './bandit.ts';
import { banditAccount, maskAccount } from './charts.ts';
import { masksOf, type TokenEvidence } from './masks.ts';
import { tokentuneParameters } from './parameters.ts';
import { uncertaintyOf } from './uncertainty.ts';
import { utilitiesOf } from './utility.ts';

export const tokentune = defineMethod({
  id: 'tokentune',
  title: 'TokenTune',
  kind: 'subset',
  summary:
    'For instruction tuning on a few percent: keeps the rows with most to learn, and marks which of their tokens to train on.',
  citation:
    'TokenTune: Dual-Level Utility Estimation for Scalable Data Selection in Instruction Tuning',
  adaptation:
    "Learning gain is the model's loss less the reference's, and the paper's threshold of 0.6 is read as a share of each row. Answer uncertainty uses the two largest logits and is cut at its median; where a model's logits are negative or huge, as GPT-2's and Pythia's are, their entropy takes its place. Every row is scored, so the default is the top rows, and the bandit is a replay.",
  caution:
    "It favours short rows, and often takes several answers to one question. In a short fine-tune on GSM8K solutions it did not beat random rows, and did better with the bandit, which spreads them. Compare's built-in judge cannot judge its masks.",
  needs: ['text'],
  signals: ['tokens'],
  choosesSize: false,
  parameters: tokentuneParameters,

  async fit(context, { tokenShare, search }) {
    const signals = await signalOf(context, 'tokens');
    const { refLogprob } = signals;
    if (!refLogprob) throw lacking(signals, 'TokenTune', 'refLogprob');
    const found = await utilitiesOf(context, signals, refLogprob, tokenShare);
    const { scored, unscored, warnings } = coverageOf(context.pool, signals, found.utility);
    if (scored.length === 0) throw lacking(signals, 'TokenTune', 'refLogprob');

    const { uncertainty, warnings: shortfalls } = uncertaintyOf(signals);
    const [gain, { isTopGain }] = [learningGain(signals, refLogprob), found];
    const evidence: TokenEvidence = { signals, refLogprob, isTopGain, gain, uncertainty };
    const utility = {
      name: 'Utility',
      help: "Up to 1: the share of the loss that the reference model sheds, on the row's best tokens.",
      values: found.utility,
    };
    const length = {
      name: 'Response tokens',
      help: 'How many tokens of the response were scored.',
      values: found.tokenCounts,
    };
    const ranking = bestFirst(scored, utility.values);
    const clusters = search === 'bandit' ? await clustersOf(context) : undefined;
    return {
      model: { evidence, utility, length, ranking, unscored, clusters },
      scores: [utility, length],
      warnings: [...warnings, ...shortfalls],
    };
  },

  select({ pool }, model, budget, settings) {
    const { sourceRows } = pool;
    const { evidence, utility, length, ranking, unscored, clusters } = model;
    const isLong = (row: number): boolean => length.values[row] >= settings.fewestTokens;
    const eligible = clusters?.map((rows) => rows.filter(isLong));
    const bandit = eligible && playBandit(eligible, utility.values, budget, settings);
    const picks = bandit?.picks ?? new Int32Array();
    const picked = new Set(picks);
    const order = joinRows([
      picks,
      ranking.filter((row) => isLong(row) && !picked.has(row)),
      ranking.filter((row) => !isLong(row)),
      unscored,
    ]);
    const rows = order.subarray(0, budget);
    const byRank = rankReasons(pool, [ranking], utility);
    const reasonOf = (row: number): string | undefined => {
      if (Number.isNaN(utility.values[row])) return byRank(row);
      if (!isLong(row)) return `too short, with ${counted(length.values[row], 'response token')}`;
      return bandit ? `not picked by the bandit (${scoreOf(utility, row)})` : byRank(row);
    };

    function describe(kept: Int32Array): Omit<LanguageSubset, 'rows'> {
      const masks = masksOf(evidence, kept.map((row) => sourceRows[row]).sort(), settings);
      const accounts = [maskAccount(evidence, masks)];
      if (bandit) accounts.push(banditAccount(bandit.arms, picks.length, budget));
      // With rows exchanged, no one score parts the kept rows from the others.
      const cut = bandit || kept !== rows ? NaN : utility.values[rows[budget - 1]];
      const marks = Number.isFinite(cut) ? [{ x: cut, label: 'Cut' }] : [];
      return {
        maskOf: (row) => masks.maskOf(sourceRows[row]),
        masked: evidence.signals,
        explanation: accounts.map(({ explanation }) => explanation).join(' '),
        diagnostics: [
          ...accounts.flatMap(({ diagnostics }) => diagnostics),
          { ...keptHistogram(utility, kept), marks },
          keptScatter('Utility against length', length, utility, kept),
        ],
        reasonOf,
      };
    }
    const isLastResort = (row: number): boolean => !isLong(row);
    return { rows, preference: () => ({ rankings: [order], isLastResort }), describe };
  },

  tokens({ pool }, { evidence: { signals, refLogprob, gain, uncertainty } }, row) {
    return rowTokens(signals, pool.sourceRows[row], [
      gain,
      ...(uncertainty ? [uncertainty] : []),
      tokenLoss(signals),
      referenceLoss(refLogprob),
    ]);
  },
});
