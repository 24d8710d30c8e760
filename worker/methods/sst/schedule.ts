import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { joinRows, positions, sumOf } from '../../compute/order.ts';
import { scorableRows } from '../../signals/endpoint/texts.ts';
import { equalShares } from '../quotas.ts';
import { defineScheduleMethod } from '../schedule/schedule-method.ts';
import type { SamplerContext, RoundRows, RoundLosses } from '../schedule/schedule-method.ts';
import { historyCharts, lossCurve, windowCharts, type Stretch } from './charts.ts';
import { CITATION, READING, slidingParameters, type Sliding } from './parameters.ts';
import { clusterMix, mixOf, oneSource } from './sources.ts';
import { shifted, trendOf, type Trace, type Trend } from './trend.ts';
import { MIDDLE, rankSources, rowsIn, windowsOf, type Source, type Window } from './windows.ts';

/** Below this median perplexity, sources hardly differ, and so neither do their shares. */
const WELL_FITTED = 1.5;

/** What training has shown so far. */
interface Progress {
  batchLosses: number[];
  /** By pool row: its loss when it was last measured. */
  losses: Float32Array;
  seen: Set<number>;
}

function traceSince(step: number, { batchLosses }: Progress): Trace {
  const losses = batchLosses.slice(step);
  return { steps: losses.map((_, at) => step + at + 1), losses };
}

/** Trains for `steps`, or to the plan's end, in shuffled passes over what `draw` gives. */
async function* train(
  { plan, random }: SamplerContext,
  progress: Progress,
  steps: number,
  draw: () => Int32Array,
): AsyncGenerator<RoundRows, Trace, RoundLosses> {
  const start = progress.batchLosses.length;
  const end = Math.min(plan.steps, start + steps);
  while (progress.batchLosses.length < end) {
    const room = (end - progress.batchLosses.length) * plan.batchSize;
    const rows = random.shuffle(draw()).slice(0, room);
    const { losses, batchLosses } = yield { rows };
    for (const loss of batchLosses) progress.batchLosses.push(loss);
    rows.forEach((row, at) => {
      progress.seen.add(row);
      // A row that has been ranked stays ranked, so that the windows can always be filled.
      if (Number.isFinite(losses[at])) progress.losses[row] = losses[at];
    });
  }
  return traceSince(start, progress);
}

/** An epoch's rows, as many from each source as from any other that has enough. */
function evenDraw({ plan, random }: SamplerContext, sources: Source[]): Int32Array {
  const members = random.shuffle(sources.map(({ rows }) => rows));
  const sizes = members.map((rows) => rows.length);
  const quotas = equalShares(plan.rowsPerEpoch, sizes);
  return joinRows(members.map((rows, at) => random.sample(rows, quotas[at])));
}

function explain(
  warmUp: number,
  stretches: Stretch[],
  windows: Window[],
  { shares, scaleFree }: Sliding,
): string {
  const moves = stretches.slice(0, -1).map(({ trend }) => trend.move);
  const times = (move: string): string =>
    counted(moves.filter((each) => each === move).length, 'time');
  const isStill = moves.length > 0 && moves.every((move) => move === 'hold');
  const remedy = scaleFree ? 'a lower flatness' : 'scaleFree=true';
  const alike =
    shares === 'perplexity' &&
    windows.length > 1 &&
    windows.every(({ medianPerplexity }) => !(medianPerplexity > WELL_FITTED));
  return [
    `After ${counted(warmUp, 'step')} of warm-up, the loss called for harder rows ${times('harder')}, for easier ones ${times('easier')} and for no move ${times('hold')}.`,
    ...(isStill ? [`To move the windows, try ${remedy}.`] : []),
    ...(alike
      ? ['Every median perplexity ends near 1, so the shares are almost equal whatever the sizes.']
      : []),
  ].join(' ');
}

export const sstSchedule = defineScheduleMethod({
  id: 'sst',
  title: 'Spaced scheduling (SST)',
  summary:
    'For a mix of sources: trains on a band of difficulty in each, which moves to harder rows while the loss falls.',
  citation: CITATION,
  adaptation: `The paper's model picks its own rows; here Winnow's small model does, and a classifier's perplexity is 1 / p(label). Classes or k-means clusters stand in where no column names the sources. ${READING}`,
  caution:
    'A narrow band leaves out both the easy and the hard rows, and on a classifier it does little better than a fixed random subset. Try RS2 first.',
  intendedBudgets: {
    unit: 'percent',
    least: 10,
    advice: 'Its paper tries no smaller share. Use RS2, or raise the share.',
  },
  needs: ['features'],
  unit: 'round',
  parameters: {
    ...slidingParameters,
    stretch: {
      type: 'number',
      title: 'Stretch',
      help: 'The share of all steps between two looks at the loss in the warm-up. Later stretches are as long as the whole warm-up.',
      stage: 'fit',
      default: 0.1,
      min: 0.01,
      max: 0.5,
    },
    warmUps: {
      type: 'integer',
      title: 'Longest warm-up',
      help: 'How many stretches to wait for the loss to flatten before the first windows.',
      stage: 'fit',
      default: 3,
      min: 0,
      max: 20,
    },
  },

  async prepare(context, { pooled }) {
    const { size, sourceRows } = context.pool;
    const mix = pooled ? oneSource(size) : await mixOf(context, () => clusterMix(context));
    const { corpus, learnerKind } = context;
    if (!corpus || learnerKind !== 'language') return { ...mix, sourceRows };
    // The language model gives a row without a response a loss of 0, as if it were the easiest.
    const answered = new Set(scorableRows(corpus));
    const sources = mix.sources.map(({ name, rows }) => ({
      name,
      rows: rows.filter((row) => answered.has(sourceRows[row])),
    }));
    if (sources.every(({ rows }) => rows.length === 0))
      throw new InputError(`${corpus.name}: no training row has a response to learn from.`);
    return { ...mix, sources, sourceRows };
  },

  async *sampler(context, { sources, basis, warnings, sourceRows }, parameters) {
    const { plan, learner } = context;
    const { stretch, warmUps, shift, shares } = parameters;
    const look = Math.max(2, Math.floor(stretch * plan.steps));
    const losses = new Float32Array(plan.size);
    const progress: Progress = { batchLosses: [], losses, seen: new Set() };
    const hasSteps = (): boolean => progress.batchLosses.length < plan.steps;

    const warming: Trend[] = [];
    while (hasSteps() && warming.length < warmUps && warming.at(-1)?.move !== 'hold') {
      const trace = yield* train(context, progress, look, () => evenDraw(context, sources));
      warming.push(trendOf(trace, parameters));
    }
    const warmUp = progress.batchLosses.length;
    if (!hasSteps()) {
      const spent = 'The warm-up took every step, so no window was used. Give it more epochs.';
      const diagnostics = [lossCurve(traceSince(0, progress), warming)];
      return { explanation: basis, diagnostics, warnings: [...warnings, spent] };
    }

    losses.set(await learner.losses(positions(plan.size)));
    if (!losses.some(Number.isFinite)) throw new InputError('No row has a loss to be ranked by.');
    // Line 5 of the paper's Algorithm 1.
    const length = warmUp || look;
    const stretches: Stretch[] = [];
    let centres = sources.map(() => MIDDLE);
    let [windows, rankedBy]: [Window[], Float32Array] = [[], losses];
    while (hasSteps()) {
      rankedBy = losses.slice();
      windows = windowsOf(rankSources(sources, rankedBy), centres, plan.rowsPerEpoch, shares);
      const trace = yield* train(context, progress, length, () => rowsIn(windows));
      const trend = trendOf(trace, parameters);
      centres = windows.map(({ centre }) => shifted(centre, trend.move, shift));
      stretches.push({
        trend,
        windows: windows.map(({ centre, rows }) => ({ centre, size: rows.length })),
        distinct: progress.seen.size,
      });
    }

    const trends = [...warming, ...stretches.map(({ trend }) => trend)];
    const unranked = plan.size - sumOf(windows.map(({ ranking }) => ranking.length));
    const leftOut = `Rows in no window, for want of a response or a finite loss: ${formatCount(unranked)}.`;
    return {
      explanation: `${basis} ${explain(warmUp, stretches, windows, parameters)}`,
      diagnostics: [
        lossCurve(traceSince(0, progress), trends, warmUp),
        ...historyCharts(stretches, windows),
        ...windowCharts(windows, rankedBy, sourceRows),
      ],
      warnings: warnings.concat(unranked > 0 ? leftOut : []),
    };
  },
});
