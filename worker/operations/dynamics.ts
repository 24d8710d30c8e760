/** How rows fared over the epochs of a recorded run, or of the proxy's if `path` is empty. */

import { z } from 'zod';
import { seed } from '../../protocol/calls/call-parts.ts';
import { operation } from './operation.ts';

const run = { path: z.string(), seed };

export const dynamicsOperations = {
  /** Every row's confidence, variability and difficulty scores. It refuses a run of other data. */
  dynamics: operation(z.strictObject(run), async (request, { session, job }) =>
    (await import('../dynamics.ts')).dynamicsOf(session.workspace, request, job),
  ),

  /** One row's curves, or null if the run never met it. */
  rowDynamics: operation(
    z.strictObject({ ...run, row: z.int().nonnegative() }),
    async (request, { session, job }) =>
      (await import('../dynamics.ts')).rowDynamicsOf(session.workspace, request, job),
  ),
};
