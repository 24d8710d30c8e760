import { positions } from '../../compute/order.ts';
import { keptHistogram } from '../kept-histogram.ts';
import { bestFirst } from '../language/ranking.ts';
import { responseLength } from '../language/response-length.ts';
import { defineMethod } from '../method.ts';
import { rankReasons } from '../reasons.ts';

export const longest = defineMethod({
  id: 'longest',
  title: 'Longest',
  kind: 'subset',
  summary: 'A baseline for instruction tuning that needs no model: keeps the longest responses.',
  citation:
    'Long Is More for Alignment: A Simple but Tough-to-Beat Baseline for Instruction Fine-Tuning',
  adaptation: 'Length is counted in characters, which needs no tokenizer.',
  caution:
    'Its rows hold more tokens than as many random ones, and so cost more to train on. Compare it with random at a budget in tokens.',
  needs: ['text'],
  choosesSize: false,
  parameters: {},

  async fit(context) {
    const length = responseLength(context);
    const ranking = bestFirst(positions(context.pool.size), length.values);
    return { model: { length, ranking }, scores: [length] };
  },

  select: ({ pool }, { length, ranking }, budget) => ({
    rows: ranking.subarray(0, budget),
    preference: () => ({ rankings: [ranking] }),
    describe: (kept) => ({
      diagnostics: [keptHistogram(length, kept)],
      reasonOf: rankReasons(pool, [ranking], length),
    }),
  }),
});
