import type { Diagnostic } from '../../../protocol/diagnostics.ts';
import { countAtMost, valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { Memo } from '../../signals/memo.ts';
import { classBudgetParameters, classQuotas, strataOf } from '../class-budgets.ts';
import { histogramOf } from '../diagnostics.ts';
import { defineMethod } from '../method.ts';
import { takeLeading } from '../quotas.ts';
import { drawOrder, effectiveSize, NEGLIGIBLE, weightsOf } from './draw.ts';
import { uncertainties } from './uncertainty.ts';

function quantile(ascending: Float32Array, percent: number): number {
  return ascending[Math.round((percent / 100) * (ascending.length - 1))] ?? 1;
}

function weightTable(
  kept: Float32Array,
  weights: Float32Array,
  cap: number,
  floor: number,
): Diagnostic {
  return {
    type: 'table',
    title: 'Weights',
    columns: ['Kept rows', 'Count'],
    rows: [
      ['All', kept.length],
      ['Worth in unweighted rows', Math.round(effectiveSize(weights))],
      ['Above the cap', kept.filter((own) => own > cap).length],
      ['Below the floor', kept.filter((own) => own < floor).length],
    ],
  };
}

export const cops = defineMethod({
  id: 'cops',
  title: 'COPS',
  kind: 'subset',
  summary:
    'When your training takes row weights: draws the rows that small models disagree on, and weights them to match.',
  citation:
    'Optimal Sample Selection Through Uncertainty Estimation and Its Application in Deep Learning',
  adaptation:
    'The probe models are linear and train on disjoint shares of the pool itself; a row is judged by the models that did not see it, so no row is set aside. The cap and the floor are percentiles of the uncertainty, and rows are drawn without replacement.',
  caution:
    'Wrong labels look uncertain, so it draws more of them than random does. On small sets with noisy labels it loses to random, even with its weights.',
  needs: ['features', 'labels'],
  choosesSize: false,
  parameters: {
    cap: {
      type: 'number',
      title: 'Chance cap (percentile)',
      help: "The paper's alpha. Rows more uncertain than this are no likelier to be drawn; 100 is no cap.",
      stage: 'select',
      default: 50,
      min: 0,
      max: 100,
    },
    floor: {
      type: 'number',
      title: 'Weight floor (percentile)',
      help: "The paper's beta. Rows less uncertain than this weigh no more; 100 makes all weights equal.",
      stage: 'select',
      default: 50,
      min: 0,
      max: 100,
    },
    ...classBudgetParameters,
    models: {
      type: 'integer',
      title: 'Probe models',
      help: 'How many models are compared. With more, each learns from fewer rows.',
      stage: 'fit',
      default: 10,
      min: 3,
      max: 50,
    },
    penalty: {
      type: 'number',
      title: 'Ridge penalty',
      help: 'Larger makes the probe models smoother and less sure of themselves.',
      stage: 'fit',
      default: 0.01,
      min: 0.0001,
      max: 100,
    },
  },

  async fit(context, { models, penalty }) {
    const uncertainty = await uncertainties(context, { models, penalty });
    const all = uncertainty.slice().sort();
    // Percentiles leave out the rows with no uncertainty, which keeps the cap and floor above 0.
    const ascending = all.subarray(countAtMost(all, NEGLIGIBLE));
    const help = "How much the probe models disagree on the row's loss. Wrong labels score high.";
    return {
      model: { uncertainty, ascending, draws: new Memo<Int32Array[]>(4) },
      scores: [{ name: 'Uncertainty', help, values: uncertainty }],
      warnings:
        ascending.length > 0
          ? []
          : ['The probe models agree on every row, so COPS drew at random, with equal weights.'],
    };
  },

  async select({ pool, seed, job }, { uncertainty, ascending, draws }, budget, parameters) {
    const [cap, floor] = [parameters.cap, parameters.floor].map((at) => quantile(ascending, at));
    const quotas = classQuotas(pool, strataOf(pool), budget, parameters);
    const draw = async (limit: number): Promise<Int32Array> => {
      const strata = await draws.get(String(limit), job, async () =>
        strataOf(pool, drawOrder(uncertainty, limit, new Random(seedFor(seed, 'cops', 'draw')))),
      );
      return takeLeading(strata, quotas);
    };
    const rows = await draw(cap);
    const kept = valuesAt(uncertainty, rows);
    const weights = weightsOf(kept, floor);

    const series = [
      { name: 'kept', values: kept },
      { name: 'drawn with no cap', values: valuesAt(uncertainty, await draw(Infinity)) },
      { name: 'drawn at random', values: valuesAt(uncertainty, await draw(NEGLIGIBLE)) },
    ];
    const marks =
      cap === floor
        ? [{ x: cap, label: 'cap and floor' }]
        : [
            { x: cap, label: 'cap' },
            { x: floor, label: 'floor' },
          ];
    const histogram = histogramOf('What the cap changes', 'Uncertainty', series, marks);
    return { rows, weights, diagnostics: [histogram, weightTable(kept, weights, cap, floor)] };
  },
});
