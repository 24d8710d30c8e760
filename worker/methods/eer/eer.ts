import { counted, formatCount } from '../../../protocol/words.ts';
import { spans } from '../../compute/matrix.ts';
import { joinRows, positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import type { Pool } from '../../features/pool.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { defineQueueMethod, type QueueContext } from '../queue/queue-method.ts';
import { targetParameters } from '../target.ts';
import { committeeParameters } from '../uncertainty/disagreement.ts';
import { charts, scoreColumns, type Loss } from './evidence.ts';
import { findGains, findOutlooks } from './gains.ts';

const TASK_ROWS = 256;

/** The rows to aim at, and the candidates that remain. With no target, some are reserved as one. */
function aim(
  { pool, targetPool, candidates }: QueueContext,
  size: number,
  count: number,
  random: Random,
): { pool: Pool; rows: Int32Array; open: Int32Array } {
  if (targetPool)
    return {
      pool: targetPool,
      rows: random.sample(positions(targetPool.size), count),
      open: candidates,
    };
  const spare = Math.floor((candidates.length - size) / 2);
  // Labelled rows stand in when the batch leaves no other. Their labels are not read.
  if (spare === 0)
    return { pool, rows: random.sample(joinRows(pool.target.members), count), open: candidates };
  const rows = random.sample(candidates, Math.min(count, spare));
  const reserved = new Set(rows);
  return { pool, rows, open: candidates.filter((row) => !reserved.has(row)) };
}

export const eer = defineQueueMethod({
  id: 'eer',
  title: 'Expected error reduction',
  summary: 'When some rows matter most: the labels that would reveal most about a target set.',
  citation: 'Active Learning with Expected Error Reduction',
  adaptation:
    "With a target, the models are drawn by dropout, as in the paper, but from a small network on the features. Without one they are linear, from a Laplace posterior. Above 10 classes, each row keeps its 5 likeliest and pools the rest. MEZL's ties are broken by MELL.",
  caution:
    'It scores each row alone, so a batch can crowd into a few classes. With no target it lost to random, by 2 points on Fashion-MNIST and by 3 on the 77 classes of Banking77. It also loses while some classes have hardly any labels.',
  intendedBudgets: {
    unit: 'per-class',
    least: 20,
    advice: 'With so few it can lose to random. Use USL first.',
  },
  needs: ['features', 'labels'],
  usesTarget: true,
  signals: ['committee'],
  parameters: {
    loss: {
      type: 'choice',
      title: 'Error to reduce',
      help: 'Log loss (mell), or the share of wrong classes (mezl), on which many rows tie.',
      stage: 'select',
      default: 'mell',
      choices: ['mell', 'mezl'],
    },
    target: {
      ...targetParameters.target,
      help: 'The split to aim at; its labels are not read. Without it, random unlabelled rows stand in.',
    },
    targetRows: {
      ...targetParameters.targetRows,
      help: 'Training rows to aim at, in place of a split. They need no labels, and are never queued.',
    },
    targets: {
      type: 'integer',
      title: 'Target rows used',
      help: 'How many of the target rows to draw for each batch.',
      stage: 'fit',
      default: 100,
      min: 1,
      max: 5000,
    },
    ratio: {
      type: 'number',
      title: 'Rows scored, in batches',
      help: 'Drawn at random. Scoring more finds higher gains, but also more near-copies.',
      stage: 'fit',
      default: 10,
      min: 1,
      max: 1000,
    },
    ...committeeParameters,
    posterior: {
      ...committeeParameters.posterior,
      help: `${committeeParameters.posterior.help} Auto takes dropout where there is a target.`,
      default: 'auto',
      choices: ['auto', ...committeeParameters.posterior.choices],
    },
  },

  async next(context, size, parameters) {
    const { pool, targetPool, candidates, compute, job, seed } = context;
    const loss = parameters.loss as Loss;
    const usual = targetPool ? 'dropout' : 'laplace';
    const posterior = parameters.posterior === 'auto' ? usual : parameters.posterior;
    const committee = await signalOf(context, 'committee', { ...parameters, posterior });
    const random = new Random(seedFor(seed, 'eer', candidates.length));
    const aimed = aim(context, size, parameters.targets, random);
    const scored = random.shuffle(random.sample(aimed.open, Math.round(parameters.ratio * size)));

    const [targetBallot] = await committee.ballots(aimed.pool, [aimed.rows]);
    const targets = await compute.run(findOutlooks, targetBallot, job);
    const parts = spans(scored.length, TASK_ROWS).map(({ start, end }) => scored.slice(start, end));
    const inputs = (await committee.ballots(pool, parts)).map((ballot) => ({ ballot, targets }));
    const ranking = (await compute.map(findGains, inputs, job, 'Scoring against the target'))
      .flat()
      .map((gains, at) => ({ ...gains, row: scored[at] }))
      .sort((a, b) => b[loss] - a[loss] || b.mell - a.mell);

    const warnings = [...committee.warnings];
    if (ranking[0].mell === 0 && ranking[0].mezl === 0)
      warnings.push(
        'The models do not disagree in a way that bears on the target, so this batch is random.',
      );
    if (parameters.target === 'test' && parameters.targetRows.length === 0) {
      warnings.push(
        targetPool
          ? 'The batch is aimed at the test split, so accuracy measured on that split will flatter it.'
          : 'The dataset has no test split, so random rows are the target.',
      );
    }
    const aimedAt = targetPool
      ? `${formatCount(targets.length)} of ${counted(targetPool.size, 'target row')}`
      : `${counted(targets.length, 'random row')}, since no target is given`;
    return {
      rows: Int32Array.from(ranking.slice(0, size), ({ row }) => row),
      scores: scoreColumns(ranking, pool.size, loss),
      explanation: `Scored ${formatCount(scored.length)} of the unlabelled rows against ${aimedAt}.`,
      diagnostics: charts(ranking, size, loss),
      warnings,
    };
  },
});
