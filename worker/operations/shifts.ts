/** How the kept rows differ from all the training rows, and the data card that says so. */

import { z } from 'zod';
import { run } from '../../protocol/calls/call-parts.ts';
import type { Run, Selection } from '../../protocol/methods/results.ts';
import type { Shifts } from '../../protocol/steps/shifts.ts';
import { operation, writer, type Call } from './operation.ts';
import { requireSelection } from './selection.ts';

async function measured(
  asked: Run,
  { session: { selections, workspace }, job }: Call,
): Promise<{ selection: Selection; shifts: Shifts }> {
  const selection = await selections.selected(asked, job);
  const { shiftsOf } = await import('../evaluate/shifts/shifts.ts');
  const shifts = await shiftsOf(workspace, asked, selection, job);
  return { selection, shifts };
}

export const shiftOperations = {
  /** Ranks the classes, columns and clusters that a selection shifts, and warns of what it loses. */
  shifts: operation(
    z.strictObject({ run }),
    async (request, call) => (await measured(request.run, call)).shifts,
  ),

  /** One page of HTML. With `result`, it describes that selection or nothing. */
  exportCard: writer({ run, result: z.string().optional() }, async (request, target, call) => {
    const { session, job } = call;
    const { selection, shifts } = await measured(request.run, call);
    requireSelection(session, request, selection.kept);
    const source = await session.selections.exportable(session.workspace, request.run, job);
    const { dataCard } = await import('../export/card/card.ts');
    const facts = { summary: session.summary, run: request.run, selection, shifts };
    await session.write(target, dataCard({ ...facts, recipe: await source.recipe() }), job);
    return { warnings: [] };
  }),
};
