import { groupRows, joinRows, positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { strataOf } from '../../features/target.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import {
  belowCutoff,
  byBudget,
  chosenDifficulty,
  HARDNESS_FOR_ANY_TASK,
  hardnessOf,
  hardnessParameters,
  lacksScore,
  leastCutoffs,
  setAside,
} from '../hardness.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { defineMethod } from '../method.ts';
import { equalShares, sizesOf } from '../quotas.ts';
import { scoreOf } from '../reasons.ts';

/** In percent, by the share of rows kept. The first is the authors' setting for CIFAR-10. */
const CUTOFFS: [number, number][] = [
  [0.1, 30],
  [0.2, 10],
  [0.3, 10],
  [0.5, 0],
];

/** A ranking cut into `count` bins of equal width in hardness. */
function binsOf(hardestFirst: Int32Array, hardness: Float32Array, count: number): Int32Array[] {
  const high = hardness[hardestFirst[0]];
  const width = high - hardness[hardestFirst[hardestFirst.length - 1]];
  const binOf = hardestFirst.map((row) =>
    width > 0 ? Math.min(count - 1, Math.floor((count * (high - hardness[row])) / width)) : 0,
  );
  const bins = groupRows(positions(binOf.length), binOf, count);
  return bins.map((bin) => bin.map((at) => hardestFirst[at]));
}

export const ccs = defineMethod({
  id: 'ccs',
  title: 'CCS',
  kind: 'subset',
  summary: 'To prune hard and keep every level of difficulty: draws evenly from easy to hard rows.',
  citation: 'Coverage-centric Coreset Selection for High Pruning Rates',
  adaptation:
    "It runs in each class, on the scores of your recorded run or else of a small proxy network. The paper searches for the cut-off; ours is the authors' CIFAR-10 setting at a budget of 10%, and falls to none at 50%, but always covers the share of a class for which another class clearly led in training. Without labels or a recorded run, difficulty is the distance from a k-means centre and nothing is cut off.",
  anyTask: HARDNESS_FOR_ANY_TASK,
  caution:
    'On clean, easy data the default cut-off removes the borders between classes and loses to random: lower it. A cut-off below the share of wrong labels favours them.',
  needs: ['features'],
  signals: ['dynamics'],
  prefersLabels: true,
  choosesSize: false,
  parameters: {
    ...hardnessParameters,
    bins: {
      type: 'integer',
      title: 'Difficulty bins',
      help: 'How many equal steps of the score share the budget. With 1 the draw is uniform.',
      stage: 'select',
      default: 50,
      min: 1,
      max: 1000,
    },
    ...classBudgetParameters,
  },

  async fit(context, choice) {
    const found = await chosenDifficulty(context, choice);
    const { ranking, score, diagnostics, warnings } = found;
    const rankings = strataOf(context.pool.target, ranking);
    const least = leastCutoffs(context.pool, found, rankings);
    return {
      model: { rankings, least, hardness: hardnessOf(found), score },
      scores: [score],
      diagnostics,
      warnings,
    };
  },

  select({ pool, seed }, { rankings, least, hardness, score }, budget, parameters) {
    const usual = lacksScore(pool, parameters) ? 0 : byBudget(budget / pool.size, CUTOFFS);
    const cutoffs = least.map((doubted) => parameters.cutoff ?? Math.max(usual, doubted));
    const quotas = classQuotas(pool, rankings, budget, parameters);
    const candidates = rankings.map((ranking, at) => belowCutoff(ranking, cutoffs[at], quotas[at]));

    const drawn = candidates.map((ranking, at) => {
      const random = new Random(seedFor(seed, 'ccs', at));
      const bins = binsOf(ranking, hardness, parameters.bins);
      const shares = equalShares(quotas[at], sizesOf(bins));
      return joinRows(bins.map((bin, level) => random.sample(bin, shares[level])));
    });
    const aside = setAside(pool, rankings, candidates, score);
    return {
      rows: joinRows(drawn),
      preference: () => ({
        rankings: strataOf(
          pool.target,
          new Random(seedFor(seed, 'ccs', 'spare')).shuffle(positions(pool.size)),
        ),
        isLastResort: aside.has,
      }),
      describe: (kept) => ({
        explanation: `${aside.explain(kept)} Rows were drawn evenly along "${score.name}".`,
        diagnostics: [keptHistogram(score, kept)],
        reasonOf: (row) =>
          aside.reasonOf(row) ?? `not drawn from its level of difficulty (${scoreOf(score, row)})`,
      }),
    };
  },
});
