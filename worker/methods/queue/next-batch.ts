import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { budgetRows } from '../../../protocol/methods/budget.ts';
import { budgetWarnings, labelsOf } from '../../../protocol/methods/intended-budgets.ts';
import type { Queue, QueueRequest } from '../../../protocol/methods/labelling.ts';
import type { ParameterValues } from '../../../protocol/methods/parameters.ts';
import { counted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { positions } from '../../compute/order.ts';
import { Random, seedFor } from '../../compute/random.ts';
import { bySourceRow, narrowed } from '../../features/pool.ts';
import { labelsVary } from '../../features/strata/label-groups.ts';
import { labelGuesses } from '../../signals/label-guesses.ts';
import { signalSources, withSignalSource } from '../../signals/providers/providers.ts';
import { poolRows } from '../pins.ts';
import { sizesOf } from '../quotas.ts';
import { configure } from '../registry.ts';
import { requireRoomIn } from '../room.ts';
import { requireTask } from '../task-refusal.ts';
import type { Workspace } from '../workspace.ts';
import type { Batch, QueueContext, QueueMethod } from './queue-method.ts';

const GUESSES = 3;

/** A method's batch, or a random one while it has too few labels to work from. */
export async function nextBatch(
  context: QueueContext,
  method: QueueMethod,
  size: number,
  parameters: ParameterValues,
): Promise<Batch & Pick<Queue, 'signalSource'>> {
  const { pool } = context;
  const sources = signalSources(method, parameters);
  if (!method.needs.includes('labels') || labelsVary(pool.target)) {
    return withSignalSource({ ...context, sources }, (given) =>
      method.next(given, size, parameters as never),
    );
  }
  const random = new Random(seedFor(context.seed, `first-batch ${context.candidates.length}`));
  const needed = pool.target.values ? 'two labels that differ' : 'labels in two classes';
  return {
    rows: random.sample(context.candidates, size),
    warnings: [`${method.title} needs ${needed}, so this batch is random.`],
  };
}

/** The rows to label next, by the labels that the dataset has now. */
export async function queue(workspace: Workspace, request: QueueRequest, job: Job): Promise<Queue> {
  const [edited, { services }] = [workspace.edited.byWholePictures(), workspace];
  const { method, parameters } = configure('queue', request);
  requireRoomIn({ edited }, method);
  const { whole: pool, dataset } = edited;
  const { name, rowCount } = dataset.sources;
  requireTask(method, pool, dataset);

  const wanted = (parameters.targetRows ?? []) as number[];
  const targetRows = poolRows(pool, wanted);
  if (wanted.length > 0 && targetRows.length === 0)
    throw new InputError(`${name}: none of the target rows is a usable training row.`);
  const split = parameters.target as 'validation' | 'test' | undefined;
  const targetPool = wanted.length > 0 ? narrowed(pool, targetRows) : split && edited.split(split);

  const barred = new Set([...targetRows, ...poolRows(pool, request.skipped ?? [])]);
  const candidates = positions(pool.size).filter(
    (row) =>
      pool.target.labels[row] === UNLABELLED &&
      !barred.has(row) &&
      !edited.isDropped(pool.sourceRows[row]),
  );
  if (candidates.length === 0)
    throw new InputError(`${name}: no unlabelled training row is left to offer.`);

  const asked = 'count' in request.budget ? request.budget.count : null;
  const size = Math.min(asked ?? budgetRows(request.budget, candidates.length), candidates.length);
  const context = { ...services, pool, targetPool, candidates, seed: request.seed ?? 0, job };
  const batch = await nextBatch(context, method, size, parameters);
  const short = size < (asked ?? 0) ? [`Only ${counted(size, 'row is', 'rows are')} left.`] : [];
  // Advice by the labels a class has says nothing of strata.
  const classSizes = pool.target.values ? [] : sizesOf(pool.target.members);
  const spending = { rows: asked ?? size, ...labelsOf(classSizes) };
  return {
    rows: batch.rows.map((row) => pool.sourceRows[row]),
    ...(await labelGuesses(context, batch.rows, GUESSES)),
    scores: (batch.scores ?? []).map((score) => ({
      ...score,
      values: bySourceRow(pool, score.values, rowCount),
    })),
    signalSource: batch.signalSource,
    explanation: batch.explanation,
    diagnostics: batch.diagnostics ?? [],
    warnings: [...short, ...budgetWarnings(method, spending), ...(batch.warnings ?? [])],
  };
}
