import { InputError } from '../../../protocol/errors.ts';
import { positions } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import { requireClasses } from '../../dataset/require-classes.ts';
import { Coverage } from '../schedule/coverage.ts';
import { defineScheduleMethod, type Plan } from '../schedule/schedule-method.ts';
import { figuresOf, srsCharts, type Draw, type EpochFigures } from './charts.ts';
import { boundedRank, gradientRank } from './stable-rank.ts';
import { allocate, drawable, drawWeighted, meanOf, shareOf, strataOf } from './strata.ts';

/** How far the stable rank may move an epoch's size, as a share of the budget. */
const MOST_SWING = 0.5;

export function drawEpoch(
  losses: Float32Array,
  count: number,
  { base, smoothing }: { base: number; smoothing: number },
  random: Random,
): Draw {
  const [strata, mean] = [drawable(strataOf(losses, base), count), meanOf(losses)];
  const draws = allocate(
    count,
    strata.map(({ rows }) => rows.length),
    strata.map(({ level }) => shareOf(level, mean, base, smoothing)),
  );
  return { losses, strata, draws, ...drawWeighted(strata, draws, random) };
}

/**
 * The budget, times the latest stable rank over the median of those so far. A mean would follow the
 * bound's rare spikes, and leave every later epoch at its smallest.
 */
export function epochSize({ rowsPerEpoch, size }: Plan, ranks: number[]): number {
  if (ranks.length === 0) return rowsPerEpoch;
  const sorted = ranks.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const ratio = ranks[ranks.length - 1] / median;
  const bounded = Math.min(1 + MOST_SWING, Math.max(1 - MOST_SWING, ratio));
  return Math.min(size, Math.round(bounded * rowsPerEpoch));
}

export const srs = defineScheduleMethod({
  id: 'srs',
  title: 'SRS',
  summary:
    'For shorter training with weights: draws high-loss rows more often each epoch, and weights them down so that the loss stays unbiased.',
  citation:
    'Bridging between Stable Rank and Data Selection: A Novel Sampling Method for Fast Training of Deep Neural Networks',
  adaptation:
    "The losses are those of Winnow's own small model, not yours. The paper's stratum sizes are scaled to meet the budget. Epochs have one size by default. The adaptive size follows the paper's bound on the stable rank (Algorithm 2), taken on 128 rows, and stays within half of the budget either way.",
  anyTask: "The small model trains with the task's own loss. The epochs then have one size.",
  caution:
    'On CIFAR-10 and Fashion-MNIST it beats a fixed random subset but not RS2, which costs nothing. Train with the weights: the bare rows over-represent high losses, wrong labels included.',
  intendedBudgets: {
    unit: 'percent',
    least: 10,
    advice: 'Its paper tries no smaller share. Use RS2, or raise the share.',
  },
  needs: [],
  prefersLabels: true,
  unit: 'epoch',
  parameters: {
    base: {
      type: 'number',
      title: 'Stratum width',
      help: "Each stratum's losses reach this many times those of the one below.",
      default: 2,
      min: 1.1,
      max: 10,
      stage: 'fit',
    },
    smoothing: {
      type: 'number',
      title: 'Smoothing',
      help: 'In units of loss. More gives low-loss rows a larger part of the draws.',
      default: 1,
      min: 0,
      max: 100,
      stage: 'fit',
    },
    adaptive: {
      type: 'boolean',
      title: 'Adapt the epoch size',
      help: 'Draws more rows while the gradients are more varied (stable rank), in the same total of steps.',
      default: false,
      stage: 'fit',
    },
    stableRank: {
      type: 'choice',
      title: 'Stable rank',
      help: "What an adaptive size follows. Bound is the paper's, from each layer's curvature; it is loose, and jumps about. Measured is that of the last layer's gradients on 16 batches.",
      default: 'bound',
      choices: ['bound', 'measured'],
      stage: 'fit',
    },
  },

  async prepare({ learnerKind, dataset }, { adaptive }) {
    if (adaptive) requireClasses(dataset, "SRS's adaptive epoch size");
    if (!adaptive || learnerKind === 'classifier') return null;
    throw new InputError(
      `${dataset.sources.name}: SRS adapts its epoch size only for a classifier, which needs two classes.`,
    );
  },

  async *sampler(context, _prepared, parameters) {
    const { plan, learner, random, timed } = context;
    const losses = await learner.losses(positions(plan.size));
    const [coverage, epochs, ranks] = [
      new Coverage(plan.size),
      [] as EpochFigures[],
      [] as number[],
    ];
    for (let stepsLeft = plan.steps; ;) {
      const count = Math.min(epochSize(plan, ranks), stepsLeft * plan.batchSize);
      const draw = drawEpoch(losses.slice(), count, parameters, random);
      if (!timed) epochs.push(figuresOf(draw));
      const outcome = yield { rows: coverage.note(draw.rows), weights: draw.weights };
      // Rows that were not drawn keep their last known loss.
      draw.rows.forEach((row, at) => (losses[row] = outcome.losses[at]));

      stepsLeft -= outcome.batchLosses.length;
      if (stepsLeft === 0) {
        if (timed) return { diagnostics: [] };
        return {
          explanation:
            'Each epoch sorts the rows into strata by their last known loss, and draws from each. Train on the mean of weight × loss.',
          diagnostics: [...srsCharts(epochs, draw, ranks, parameters), coverage.curve('Epoch')],
        };
      }
      if (!parameters.adaptive) continue;
      const rankOf = parameters.stableRank === 'bound' ? boundedRank : gradientRank;
      ranks.push(await rankOf(context, draw, plan.steps - stepsLeft));
    }
  },
});
