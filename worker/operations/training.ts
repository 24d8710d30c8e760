/** Schedules and compression, which act on a training run rather than on the rows. */

import { z } from 'zod';
import { parameterValues, seed } from '../../protocol/calls/call-parts.ts';
import { scheduleExtent } from '../../protocol/experiment/requests.ts';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import type { Named } from '../../protocol/methods/results.ts';
import type { Schedule } from '../../protocol/schedule/schedule.ts';
import { nothing, operation } from './operation.ts';

export const trainingOperations = {
  scheduleMethods: operation(nothing, async (_, { session }) => {
    const { edited, services } = session.workspace;
    return (await import('../methods/needs.ts')).offeredMethods(
      'schedule',
      edited.training,
      services,
    );
  }),

  /** The rows for each epoch or step of training. */
  schedule: operation(
    z.strictObject({
      ...scheduleExtent,
      method: z.string(),
      parameters: parameterValues.optional(),
      seed,
    }),
    async (request, { session: { workspace, results }, job }): Promise<Named<Schedule>> => {
      const { makeSchedule } = await import('../methods/schedule/make-schedule.ts');
      const schedule = await makeSchedule(workspace, request, job);
      const origin = (await import('../export/recipe.ts')).originOf(workspace);
      return { ...schedule, id: results.add({ kind: 'schedule', request, schedule, origin }) };
    },
    async (request) =>
      (await import('../methods/schedule/make-schedule.ts')).checkSchedule(request),
  ),

  compressionMethod: operation(
    nothing,
    async (): Promise<MethodInfo> => (await import('../methods/corenet/corenet.ts')).corenet,
  ),
};
