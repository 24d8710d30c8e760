import { Memo } from '../../compute/memo.ts';
import { valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { strataOf } from '../../features/target.ts';
import { classBudgetParameters, classQuotas } from '../class-budgets.ts';
import { defineMethod } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { scoreOf } from '../reasons.ts';
import { drawOrder, NEGLIGIBLE, quantile, risingUncertainties, weightsOf } from './draw.ts';
import { agreementWarnings, drawCharts } from './evidence.ts';
import { clipParameters, probeParameters } from './parameters.ts';
import { measuredUncertainty } from './recorded.ts';
import { uncertainties } from './uncertainty.ts';

export const cops = defineMethod({
  id: 'cops',
  title: 'COPS',
  kind: 'subset',
  summary:
    'When your training takes row weights: draws the rows that small models disagree on, and weights them to match.',
  citation:
    'Optimal Sample Selection Through Uncertainty Estimation and Its Application in Deep Learning',
  adaptation:
    'The probe models are linear and train on disjoint shares of the pool itself; a row is judged by the models that did not see it, so no row is set aside. A recorded run replaces them, although its models, unlike those of the paper, trained on the rows that they judge. The cap and the floor are percentiles of the uncertainty, and rows are drawn without replacement.',
  caution:
    'Wrong labels look uncertain, so it draws more of them than random does. On small sets with noisy labels it loses to random, even with its weights.',
  intendedBudgets: {
    unit: 'per-class',
    least: 30,
    advice: 'Far below that, it gains little over random. Use Auto.',
  },
  needs: ['features', 'labels'],
  signals: ['committee'],
  choosesSize: false,
  parameters: {
    ...clipParameters,
    ...classBudgetParameters,
    ...probeParameters,
  },

  async fit(context, { models, penalty }) {
    const { uncertainty, shown, warnings } = await measuredUncertainty(context, () =>
      uncertainties(context, { models, penalty }),
    );
    const ascending = risingUncertainties(uncertainty);
    const help = "How much the models disagree on the row's loss. Wrong labels score high.";
    const score = { name: 'Uncertainty', help, values: shown };
    return {
      model: { uncertainty, score, ascending, draws: new Memo<Int32Array[]>(4) },
      scores: [score],
      warnings: [...warnings, ...agreementWarnings(ascending)],
    };
  },

  async select({ pool, seed, job }, { uncertainty, score, ascending, draws }, budget, parameters) {
    const [cap, floor] = [parameters.cap, parameters.floor].map((at) => quantile(ascending, at));
    const quotas = classQuotas(pool, strataOf(pool.target), budget, parameters);
    const drawOf = (limit: number): Promise<Int32Array[]> =>
      draws.get(String(limit), job, async () =>
        strataOf(
          pool.target,
          drawOrder(uncertainty, limit, new Random(seedFor(seed, 'cops', 'draw'))),
        ),
      );
    const drawnUnder = async (limit: number): Promise<Float32Array> =>
      valuesAt(uncertainty, takeLeading(await drawOf(limit), quotas));
    const rankings = await drawOf(cap);
    return {
      rows: takeLeading(rankings, quotas),
      preference: () => ({ rankings }),
      async describe(rows) {
        const kept = valuesAt(uncertainty, rows);
        const weights = weightsOf(kept, floor);
        const [uncapped, random] = [await drawnUnder(Infinity), await drawnUnder(NEGLIGIBLE)];
        return {
          weights,
          diagnostics: drawCharts({ kept, uncapped, random, weights, cap, floor }, 'Kept'),
          reasonOf: (row) =>
            `not drawn, in a draw that favours uncertain rows (${scoreOf(score, row)})`,
        };
      },
    };
  },
});
