/** The steps before the method, and why rows are dropped. */

import { z } from 'zod';
import { rowList, run } from '../../protocol/calls/call-parts.ts';
import { nothing, operation } from './operation.ts';

export const stepOperations = {
  /** The kinds of step, and the columns and measures that a filter on this dataset can name. */
  offeredSteps: operation(nothing, async (_, { session: { workspace } }) => ({
    steps: (await import('../steps/registry.ts')).offeredSteps(workspace),
    names: (await import('../steps/filter/names.ts')).filterNames(workspace),
  })),

  /** Checks that a tokenizer is there, and fetches one from the Hub if need be. No other call does. */
  downloadTokenizer: operation(
    z.strictObject({ tokenizer: z.string() }),
    async ({ tokenizer }, { job }) => {
      await (
        await import('../features/encoders/tokenizer-file.ts')
      ).tokenizerFile(tokenizer, job, true);
      return null;
    },
  ),

  /** Runs the steps alone, and tells of each as it ends. A selection then finds them done. */
  funnel: operation(
    run.pick({ steps: true, seed: true, pins: true, tokenizer: true }),
    (rules, { session, job, tell }) =>
      session.selections.funnel(rules, job, (funnel) => tell({ type: 'funnel', funnel })),
    async ({ steps }) => (await import('../steps/registry.ts')).checkSteps(steps),
  ),

  /** Why each of the rows is dropped or corrected; null if it is neither. `full` adds overlaps. */
  reasons: operation(
    z.strictObject({ run, rows: rowList, full: z.boolean().optional() }),
    ({ run: asked, rows, full = false }, { session, job }) =>
      session.selections.reasons(asked, rows, full, job),
  ),
};
