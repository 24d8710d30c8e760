/** Finding bad rows, and editing them. */

import { z } from 'zod';
import { thresholdSchema, type Audit } from '../../protocol/audit/audit.ts';
import { rowList, seed } from '../../protocol/calls/call-parts.ts';
import { stepSchema } from '../../protocol/dataset/edits.ts';
import { storedKeys } from '../../protocol/dataset/row-keys.ts';
import type { Named } from '../../protocol/methods/results.ts';
import { withFlaggedUndecided } from '../audit/flagged-copies.ts';
import { nothing, operation } from './operation.ts';

const threshold = thresholdSchema.optional();

export const reviewOperations = {
  /** Likely wrong labels, duplicates, outliers, bad pictures, and rows that leak into a held-out split. */
  audit: operation(
    z.strictObject({
      seed,
      probabilities: z.string().optional(),
      dynamics: z.string().optional(),
      against: z.array(z.string()).optional(),
      threshold,
    }),
    async (request, { session, job }): Promise<Named<Audit>> => {
      const { workspace, dataset, results, summary } = session;
      const starts = summary.objectsOf && summary.edits.boxes?.starts;
      const audit = starts
        ? await (await import('../audit/objects.ts')).auditObjects(workspace, starts, request, job)
        : await (await import('../audit/audit.ts')).audit(workspace, request, job);
      const classNames = summary.values
        ? summary.classes.map(({ name }) => name)
        : dataset.labels.classNames;
      return { ...audit, id: results.add({ kind: 'audit', audit, classNames }) };
    },
  ),

  /**
   * Duplicates and leaks alone, which after the first is quick at any threshold. They replace those
   * of the `audit` with that id, or else of the latest.
   */
  copies: operation(
    z.strictObject({ seed, threshold, audit: z.string().optional() }),
    async (request, { session: { workspace, results }, job }) => {
      const found = await (await import('../audit/copies.ts')).findCopies(workspace, request, job);
      const revised = request.audit ? results.find(request.audit) : results.all('audit').at(-1);
      if (revised?.kind !== 'audit') return found;
      const { states } = workspace.edited.overlay;
      const copies = withFlaggedUndecided(found, revised.audit.labels.issues, states);
      revised.audit = { ...revised.audit, ...copies };
      return copies;
    },
  ),

  edit: operation(z.strictObject({ step: stepSchema }), ({ step }, { session }) =>
    session.edit(step),
  ),

  /** Changes nothing: it gives the edit that the file stands for. */
  readAnswers: operation(
    z.strictObject({ path: z.string() }),
    async ({ path }, { session, job }) => {
      const { dataset, overlay } = session.workspace.edited;
      return (await import('../dataset/answers/answers.ts')).readAnswers(
        dataset,
        path,
        job,
        overlay,
      );
    },
  ),

  /** The rows that a file of indices, ids, picture paths or findings names. */
  readRows: operation(z.strictObject({ path: z.string() }), async ({ path }, { session, job }) =>
    (await import('../dataset/answers/row-list.ts')).readRowList(session.dataset, path, job),
  ),

  /** Every row's key, by which a project knows its rows again. */
  rowKeys: operation(nothing, async (_, { session, job }) =>
    (await import('../dataset/keys/stored.ts')).storedKeysOf(session.dataset, job),
  ),

  /** Finds the rows of earlier keys. Those in `remember` keep their keys even if they are gone. */
  matchRows: operation(
    z.strictObject({ keys: storedKeys, remember: rowList }),
    async ({ keys, remember }, { session, job }) =>
      (await import('../dataset/keys/stored.ts')).matchStored(session.dataset, keys, remember, job),
  ),
};
