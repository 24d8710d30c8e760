/** Choosing rows to label, and proposing labels for the rest. */

import { z } from 'zod';
import { budget, parameterValues, rowList, seed } from '../../protocol/calls/call-parts.ts';
import { labelFormats } from '../../protocol/dataset/edits.ts';
import { defaultQueueMethod, queueFormats } from '../../protocol/methods/labelling.ts';
import type { PseudoLabels, Queue } from '../../protocol/methods/labelling.ts';
import type { Named } from '../../protocol/methods/results.ts';
import { nothing, operation, writer } from './operation.ts';

const pseudoLabelling = z.strictObject({ parameters: parameterValues.optional(), seed });

/** A model's labels for the unlabelled rows. They change nothing in the dataset. */
const pseudoLabels = operation(
  pseudoLabelling,
  async (request, { session, job }): Promise<Named<PseudoLabels>> => {
    const dash = await import('../methods/dash/dash.ts');
    const pseudo = await dash.pseudoLabels(session.workspace, request, job);
    return { ...pseudo, id: session.results.add({ kind: 'pseudo-labels', pseudo }) };
  },
);

export const labellingOperations = {
  /** The rows to label next. */
  queue: operation(
    z.strictObject({
      /** Left out: the one that suits the labels so far. */
      method: z.string().optional(),
      budget,
      parameters: parameterValues.optional(),
      seed,
      skipped: rowList.optional(),
    }),
    async (request, { session: { workspace }, job }): Promise<Queue & { method: string }> => {
      const classSizes = workspace.edited.whole.target.members.map(({ length }) => length);
      const method =
        request.method ?? defaultQueueMethod(classSizes, workspace.edited.dataset.task);
      const { queue } = await import('../methods/queue/next-batch.ts');
      return { ...(await queue(workspace, { ...request, method }, job)), method };
    },
  ),

  /** If the source labels every row, hides those labels from all later work, so that rows can be queued. */
  hideLabels: operation(nothing, (_, { session }) => ({
    hidden: session.hideLabels(),
    classSizes: session.workspace.edited.whole.target.members.map(({ length }) => length),
  })),

  exportQueue: writer(
    { rows: rowList, format: z.enum(queueFormats) },
    async ({ rows, format }, target, { session, job }) => {
      const { writeQueue } = await import('../export/labels/queue.ts');
      return { warnings: await writeQueue(session.workspace, rows, format, target, job) };
    },
  ),

  labelStudioConfig: operation(nothing, async (_, { session }) =>
    (await import('../export/labels/label-studio.ts')).labelStudioConfig(session.workspace),
  ),

  learningCurve: operation(z.strictObject({ seed }), async (request, { session, job }) => {
    const { learningCurve } = await import('../evaluate/learning-curve.ts');
    return learningCurve(session.workspace, request.seed ?? 0, job);
  }),

  pseudoLabels,

  /** Every row's label. With `pseudo`, it first proposes labels anew and adds them. */
  exportLabels: writer(
    { format: z.enum(labelFormats), pseudo: pseudoLabelling.optional() },
    async (request, target, call) => {
      const choice = {
        ...request,
        pseudo: request.pseudo && (await pseudoLabels.run(request.pseudo, call)),
      };
      const { writeLabels } = await import('../export/labels/labels.ts');
      return { warnings: await writeLabels(call.session.workspace, choice, target, call.job) };
    },
    () => true,
  ),
};
