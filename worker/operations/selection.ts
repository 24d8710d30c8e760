/** Choosing rows, and exporting them. */

import { createHash } from 'node:crypto';
import { z } from 'zod';
import { run } from '../../protocol/calls/call-parts.ts';
import { UsageError } from '../../protocol/errors.ts';
import { exportContents, exportFormats, exportSides } from '../../protocol/exports.ts';
import type { Named, Run, Selection } from '../../protocol/methods/results.ts';
import { exportOptions } from '../../protocol/recipe.ts';
import type { Session } from '../session.ts';
import { operation, writer } from './operation.ts';

/** The same run, edits and rows give the same id, also after the engine has been started again. */
function idOf({ summary: { edits } }: Session, asked: Run, kept: Int32Array): string {
  const { method, budget, parameters = {}, seed = 0, pins } = asked;
  const named = [method, budget, Object.entries(parameters).sort(), seed, pins?.in, pins?.out];
  const rules = [asked.steps, asked.limits, asked.tokenizer];
  const hash = createHash('sha1').update(JSON.stringify([named, rules, edits.key, edits.keptKey]));
  return hash.update(kept).digest('hex');
}

/** Refuses to write rows other than those of the selection that `result` names, if it names one. */
export function requireSelection(
  session: Session,
  { run: asked, result }: { run: Run; result?: string },
  kept: Int32Array,
): void {
  if (result && result !== idOf(session, asked, kept))
    throw new UsageError('The data has changed since that selection. Select again, then export.');
}

async function checkRun(request: Run): Promise<void> {
  const { method, parameters } = (await import('../methods/registry.ts')).configure(
    'subset',
    request,
  );
  (await import('../signals/providers/providers.ts')).signalSources(method, parameters);
  (await import('../methods/run.ts')).requireBudget(request);
  if (request.steps) await (await import('../steps/registry.ts')).checkSteps(request.steps);
}

const exportChoice = {
  side: z.enum(exportSides),
  content: z.enum(exportContents),
  format: z.enum(exportFormats),
  ...exportOptions,
};

export const selectionOperations = {
  /** A method's slow step, with the scores and diagnostics that it found. */
  fit: operation(run, (request, { session, job }) => session.selections.fit(request, job)),

  /** Fits first if need be; after that, any budget is quick. */
  select: operation(
    run,
    async (request, { session, job }): Promise<Named<Selection>> => {
      const selection = await session.selections.select(request, job);
      const id = idOf(session, request, selection.kept);
      session.results.add({ kind: 'selection', id, run: structuredClone(request) }, id);
      return { ...selection, id };
    },
    checkRun,
  ),

  /** The first cell of that export which a spreadsheet would run, or null. It writes nothing. */
  findFormula: operation(
    z.strictObject({ run, ...exportChoice }),
    async (request, { session, job }) => {
      const source = await session.selections.exportable(session.workspace, request.run, job);
      return (await import('../export/subset/export.ts')).findFormula(source, request, job);
    },
  ),

  /** With `result`, it writes that selection or nothing. `recipe` names a file for the recipe. */
  export: writer(
    {
      run,
      result: z.string().optional(),
      ...exportChoice,
      recipe: z.string().optional(),
    },
    async (request, target, { engine, session, job }) => {
      if (request.recipe !== undefined) await engine.inputs.protect(request.recipe);
      const source = await session.selections.exportable(session.workspace, request.run, job);
      requireSelection(session, request, source.kept);
      if (request.content !== 'indices')
        for (const file of session.dataset.sources.files) await file.requireUnchanged();
      const { writeExport } = await import('../export/subset/export.ts');
      return { warnings: await writeExport(source, request, target, job) };
    },
  ),
};
