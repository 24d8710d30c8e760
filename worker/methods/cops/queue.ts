import { sharedIntegers } from '../../compute/matrix.ts';
import { joinRows, sumOf, valuesAt } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { filledClasses } from '../../features/pool.ts';
import { remember, type Context, type SignalKey } from '../../signals/signal.ts';
import { defineQueueMethod } from '../queue/queue-method.ts';
import { sizesOf } from '../quotas.ts';
import { cops } from './cops.ts';
import { drawOrder, NEGLIGIBLE, quantile, risingUncertainties, weightsOf } from './draw.ts';
import { agreementWarnings, drawCharts } from './evidence.ts';
import { clipParameters, probeParameters } from './parameters.ts';
import { measuredUncertainty } from './recorded.ts';
import { disjointProbes, probeUncertainties } from './uncertainty.ts';

/** Labels are plentiful once every model can have this many of the average class to itself. */
const PLENTY_A_CLASS = 2;

/** Each class's labelled rows, drawn again with replacement. */
function resampledProbes({ pool, seed }: Context, models: number): Int32Array[] {
  const random = new Random(seedFor(seed, 'cops', 'resamples'));
  return Array.from({ length: models }, () =>
    joinRows(pool.target.members.map((rows) => rows.map(() => rows[random.below(rows.length)]))),
  );
}

export const copsQueue = defineQueueMethod({
  id: cops.id,
  title: cops.title,
  summary: 'Once each class has a few labels: draws rows that small models disagree on.',
  citation: cops.citation,
  adaptation:
    'The probe models are linear, and train on resamples of the labelled rows or, once labels are plentiful, on disjoint shares. The cap and the floor are percentiles of the uncertainty, and rows are drawn without replacement. The weights are given as a score; the proxy does not train with them.',
  caution: 'With a few hundred labels it does no better than random.',
  intendedBudgets: {
    unit: 'per-class',
    least: 200,
    advice: 'With so few it does no better than random. Use USL, and then Margin.',
  },
  needs: ['features', 'labels'],
  signals: ['committee'],
  parameters: { ...clipParameters, ...probeParameters },

  async next(context, size, { models, penalty, ...clips }) {
    const { pool, candidates, seed } = context;
    const labelled = sumOf(sizesOf(pool.target.members));
    const key: SignalKey = {
      name: 'cops-queue',
      uses: ['labels', 'seed'],
      parameters: [models, penalty],
      memoryOnly: true,
    };
    const byProbes = (): Promise<Float32Array> =>
      remember(context, key, () => {
        const plentiful = labelled >= PLENTY_A_CLASS * models * filledClasses(pool);
        const probes = (plentiful ? disjointProbes : resampledProbes)(context, models);
        return probeUncertainties(context, probes, sharedIntegers(pool.size).fill(-1), penalty);
      });

    const measured = await measuredUncertainty(context, byProbes, candidates);
    const { uncertainty } = measured;
    const ascending = risingUncertainties(uncertainty);
    const [cap, floor] = [clips.cap, clips.floor].map((at) => quantile(ascending, at));
    // Each round needs fresh chances: the rows that are left lost the earlier draws.
    const draw = (limit: number): Int32Array =>
      drawOrder(uncertainty, limit, new Random(seedFor(seed, 'cops', labelled))).slice(0, size);
    const drawn = draw(cap);
    const [kept, uncapped, random] = [drawn, draw(Infinity), draw(NEGLIGIBLE)].map((each) =>
      valuesAt(uncertainty, each),
    );
    const weights = weightsOf(kept, floor);

    const rows = drawn.map((at) => candidates[at]);
    const byPoolRow = (at: Int32Array, values: Float32Array): Float32Array => {
      const spread = new Float32Array(pool.size).fill(NaN);
      at.forEach((row, position) => (spread[row] = values[position]));
      return spread;
    };
    return {
      rows,
      scores: [
        {
          name: 'Uncertainty',
          help: "How much the models disagree on the row's loss, over its likely labels.",
          values: byPoolRow(candidates, measured.shown),
        },
        {
          name: 'Weight',
          help: 'What a row of this batch should weigh in training, once labelled.',
          values: byPoolRow(rows, weights),
        },
      ],
      diagnostics: drawCharts({ kept, uncapped, random, weights, cap, floor }, 'Queued'),
      warnings: [...measured.warnings, ...agreementWarnings(ascending)],
    };
  },
});
