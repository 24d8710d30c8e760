import { sharedFloats, toShared } from '../../compute/matrix.ts';
import { joinRows, rowsWhere } from '../../compute/order.ts';
import type { Pool } from '../../features/pool.ts';
import { strataOf } from '../../features/target.ts';
import { neighbours, type Neighbours } from '../../signals/neighbours.ts';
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
import { ledBy, maskOfRows } from '../preference.ts';
import { lazily, scoreOf } from '../reasons.ts';
import { passingTask } from './messages.ts';

/** As many as the map asks for, so that one search serves both. */
const MOST_NEIGHBOURS = 14;

/** By the share of rows kept. The values at a tenth are the authors' own for CIFAR-10. */
const CUTOFFS: [number, number][] = [
  [0.1, 40],
  [0.3, 10],
  [0.5, 0],
];
const GAMMAS: [number, number][] = [
  [0.3, 0.1],
  [0.5, 1],
];

/** The graph in shared memory, with a root mean square edge of 1 whatever the features' scale. */
function rescaled({ size, rows, distances }: Neighbours): Neighbours {
  let [squares, edges] = [0, 0];
  for (let edge = 0; edge < rows.length; edge++) {
    if (rows[edge] < 0) continue;
    squares += distances[edge] ** 2;
    edges++;
  }
  const unit = Math.sqrt(squares / edges) || 1;
  const scaled = sharedFloats(distances.length);
  for (let edge = 0; edge < rows.length; edge++) scaled[edge] = distances[edge] / unit;
  return { size, rows: toShared(rows), distances: scaled };
}

/** For each row, the first of `picks` that is kept and sent it a message, or -1. */
function holdersOf(
  { size, target: { labels } }: Pool,
  graph: Neighbours,
  reach: number,
  picks: Int32Array,
  kept: Int32Array,
): Int32Array {
  const [holders, isKept] = [new Int32Array(size).fill(-1), maskOfRows(kept, size)];
  for (const pick of rowsWhere(picks, (row) => isKept[row] === 1)) {
    const first = pick * graph.size;
    for (const row of graph.rows.subarray(first, first + Math.min(reach, graph.size)))
      if (holders[row] < 0 && labels[row] === labels[pick]) holders[row] = pick;
  }
  return holders;
}

export const d2 = defineMethod({
  id: 'd2',
  title: 'D2 pruning',
  kind: 'subset',
  summary: 'For hard rows without the repeats: keeps a difficult row, then avoids its neighbours.',
  citation: 'D2 Pruning: Message Passing for Balancing Diversity and Difficulty in Data Pruning',
  adaptation:
    "The default score is EL2N, from your recorded run or else a small proxy network, which forgets too few rows for the paper's forgetting counts. Messages pass only between neighbours of one class. The graph is approximate on large sets, and its distances are scaled to a typical edge of 1. The paper searches for its settings; ours follow the budget, and the cut-off covers the share of a class for which another class clearly led in training. Without labels or a recorded run, all rows start equal, as in the paper's self-supervised form, and nothing is cut off.",
  anyTask: HARDNESS_FOR_ANY_TASK,
  caution:
    'It loses to random at small budgets on clean labels, and when wrong labels outnumber the cut-off. Without labels it crowds into dense regions, and loses badly.',
  intendedBudgets: {
    unit: 'percent',
    least: 10,
    advice: 'Far below that, it can lose to random. Use Auto or SES.',
  },
  needs: ['features'],
  signals: ['dynamics'],
  prefersLabels: true,
  choosesSize: false,
  parameters: {
    ...hardnessParameters,
    score: { ...hardnessParameters.score, default: 'el2n' },
    neighbours: {
      type: 'integer',
      title: 'Neighbours',
      help: 'How many nearest rows each row exchanges messages with. More spreads the subset wider.',
      stage: 'select',
      default: 5,
      min: 1,
      max: MOST_NEIGHBOURS,
    },
    gamma: {
      type: 'number',
      title: 'Fading with distance',
      help: "The paper's reverse gamma. At 0 a kept row holds back all its neighbours; higher, only the closest.",
      stage: 'select',
      default: null,
      min: 0,
      max: 100,
    },
    ...classBudgetParameters,
  },

  async fit(context, choice) {
    const { pool } = context;
    const found = await chosenDifficulty(context, choice);
    const { ranking, score, diagnostics, warnings } = found;
    const hardness = hardnessOf(found);
    if (lacksScore(pool, choice)) hardness.fill(1);
    const graph = rescaled(await neighbours(context, MOST_NEIGHBOURS));
    const rankings = strataOf(pool.target, ranking);
    const model = { rankings, least: leastCutoffs(pool, found, rankings), hardness, graph, score };
    return { model, scores: [score], diagnostics, warnings };
  },

  async select({ pool, compute, job }, model, budget, parameters) {
    const { rankings, least, hardness, graph, score } = model;
    const share = budget / pool.size;
    const usual = lacksScore(pool, parameters) ? 0 : byBudget(share, CUTOFFS);
    const cutoffs = least.map((doubted) => parameters.cutoff ?? Math.max(usual, doubted));
    const gamma = parameters.gamma ?? byBudget(share, GAMMAS);
    const quotas = classQuotas(pool, rankings, budget, parameters);
    const candidates = rankings.map((ranking, at) => belowCutoff(ranking, cutoffs[at], quotas[at]));

    const settings = { graph, hardness, gamma, neighbours: parameters.neighbours };
    const inputs = candidates.map((rows, at) => ({ ...settings, rows, quota: quotas[at] }));
    const picks = await compute.map(passingTask, inputs, job, 'Passing messages');
    const [rows, aside] = [joinRows(picks), setAside(pool, rankings, candidates, score)];
    return {
      rows,
      preference: () => ({
        rankings: ledBy(picks, rankings, pool.size),
        isLastResort: aside.has,
        covers: true,
      }),
      describe(kept) {
        const holders = lazily(() => holdersOf(pool, graph, parameters.neighbours, rows, kept));
        const reasonOf = (row: number): string =>
          holders()[row] >= 0
            ? `held back by its neighbour, row ${pool.sourceRows[holders()[row]]}, which is kept`
            : `beyond the budget: it and its neighbours are not hard enough (${scoreOf(score, row)})`;
        return {
          explanation: `${aside.explain(kept)} Each ${kept === rows ? 'kept row' : 'row that D2 chose'} held back its neighbours, with a gamma of ${Number(gamma.toFixed(2))}.`,
          diagnostics: [keptHistogram(score, kept)],
          reasonOf: (row) => aside.reasonOf(row) ?? reasonOf(row),
        };
      },
    };
  },
});
