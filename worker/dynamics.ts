/** A training run by source row, for the plot of Dataset Cartography and for a row's own curves. */
import { InputError } from '../protocol/errors.ts';
import type { Dynamics, DynamicsRequest } from '../protocol/methods/dynamics.ts';
import type { RowDynamics, RowDynamicsRequest } from '../protocol/methods/dynamics.ts';
import type { Job } from './compute/job.ts';
import { countAtMost } from './compute/order.ts';
import { requireClasses } from './dataset/require-classes.ts';
import type { Edited } from './features/edited.ts';
import { bySourceRow, filledClasses, labelledPool, type Pool } from './features/pool.ts';
import { requireRoomIn } from './methods/room.ts';
import type { Workspace } from './methods/workspace.ts';
import type { Cartography } from './signals/confidence-history.ts';
import { computedScores, epochsOf, learningCurve, scoreColumnOf } from './signals/difficulty.ts';
import { describeSource, signalOf } from './signals/providers/providers.ts';
import { openRecording } from './signals/recorded/recording.ts';
import { recordedCurves } from './signals/recorded/row-curves.ts';
import type { Context } from './signals/signal.ts';

const CORRECTNESS = {
  name: 'Correctness',
  help: "The share of the epochs in which the row's label was the likeliest class. Lower is harder.",
};

/** Narrowing takes too long to repeat for each row that is looked at. */
const labelledPools = new WeakMap<Edited, Pool>();

function contextOf(workspace: Workspace, { path, seed = 0 }: DynamicsRequest, job: Job): Context {
  const { edited, services } = workspace;
  requireClasses(edited.dataset, 'the plot of training dynamics');
  const context = { ...services, sources: { dynamics: { path, isRecording: true } }, seed, job };
  if (path) return { ...context, pool: edited.training };
  if (filledClasses(edited.training) < 2) {
    throw new InputError(
      `${edited.dataset.sources.name}: the proxy model needs labels of two classes or more. Give a recorded run instead.`,
    );
  }
  requireRoomIn(workspace, { title: 'the proxy model', needs: ['features', 'labels'] });
  const pool = labelledPools.get(edited) ?? labelledPool(edited.training);
  labelledPools.set(edited, pool);
  return { ...context, pool };
}

export async function dynamicsOf(
  workspace: Workspace,
  request: DynamicsRequest,
  job: Job,
): Promise<Dynamics> {
  const [context, { path }] = [contextOf(workspace, request, job), request];
  const found = await signalOf(context, 'dynamics', { cartography: true });
  const { confidence, variability, correctness } = found.cartography as Cartography;
  const spread = (values: Float32Array): Float32Array =>
    bySourceRow(context.pool, values, context.dataset.sources.rowCount);
  const scores = [
    ...computedScores.map((id) => scoreColumnOf(found, id)),
    { ...CORRECTNESS, values: correctness },
  ];
  return {
    source: await describeSource(context, 'dynamics', { path, isRecording: true }),
    epochs: epochsOf(found),
    confidence: spread(confidence),
    variability: spread(variability),
    correctness: spread(correctness),
    scores: scores.map((score) => ({ ...score, values: spread(score.values) })),
    diagnostics: [learningCurve(found, 'el2n')],
    hasEmbeddings: path !== '' && (await openRecording(context, path)).hasEmbeddings,
    warnings: found.recorded?.warnings ?? [],
  };
}

/** Null for a row that the run never met, or that is no usable training row. */
export async function rowDynamicsOf(
  workspace: Workspace,
  request: RowDynamicsRequest,
  job: Job,
): Promise<RowDynamics | null> {
  const context = contextOf(workspace, request, job);
  const { sourceRows, size } = context.pool;
  const row = countAtMost(sourceRows, request.row) - 1;
  if (sourceRows[row] !== request.row) return null;
  if (request.path) return recordedCurves(context, request.path, row);
  const found = await signalOf(context, 'dynamics', { cartography: true });
  const [epochs, curves] = [epochsOf(found), found.curves as Float32Array];
  return {
    epochs,
    confidence: epochs.map((_, at) => curves[at * size + row]),
    rival: null,
    losses: null,
  };
}
