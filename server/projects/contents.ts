import { z } from 'zod';
import { openOptions } from '../../protocol/calls/calls.ts';
import { roles, splits } from '../../protocol/dataset/dataset.ts';
import { editSchema } from '../../protocol/dataset/edits.ts';
import { storedKeys } from '../../protocol/dataset/row-keys.ts';
import { labelledTasks } from '../../protocol/dataset/tasks.ts';
import { savedExperiment, savedRun, sourceChange } from '../../protocol/project/project.ts';
import type { Work } from '../../protocol/project/project.ts';
import { savedView } from '../../protocol/project/saved-view.ts';

const source = z.object({
  path: z.string(),
  part: z.enum(['data', 'labels', 'validation', 'test', 'test-labels']),
  isFolder: z.boolean(),
  sha256: z.hash('sha256'),
  /** While it stays the same, the hash need not be taken again. */
  stamp: z.string().optional(),
});
export type Source = z.infer<typeof source>;

const reading = openOptions.omit({
  labelsFile: true,
  validationFiles: true,
  testFiles: true,
  testLabelsFile: true,
});
export type Reading = z.infer<typeof reading>;

/** An edit that was made under another label column, or for another task, names that column or task. */
export const savedEdit = editSchema.extend({
  column: z.string().optional(),
  task: z.enum(labelledTasks).optional(),
});
export type SavedEdit = z.infer<typeof savedEdit>;

/** All that a project holds. In memory its paths are absolute. */
export const contentsSchema = z.object({
  sources: z.array(source).min(1),
  reading,
  /** What the sources and the reading came to. */
  rows: z.record(z.enum(splits), z.int().nonnegative()),
  roles: z.partialRecord(z.enum(roles), z.array(z.string())),
  /** Of each row, and then of each row that has decisions but is gone. Edits number them alike. */
  keys: storedKeys.optional(),
  sourceChange: sourceChange.optional(),
  history: z
    .strictObject({ edits: z.array(savedEdit), applied: z.int().nonnegative() })
    .refine(
      ({ edits, applied }) => applied <= edits.length,
      'more edits are applied than there are',
    ),
  runs: z.array(savedRun),
  comparisons: z.array(savedExperiment),
  view: savedView,
});
export type Contents = z.infer<typeof contentsSchema>;

export function rowCountOf({ rows }: Pick<Contents, 'rows'>): number {
  return rows.train + rows.validation + rows.test;
}

/** Steps and limits are worth keeping too, but name no row, and so fit any data. */
export function holdsRules({ view: { select } }: Pick<Contents, 'view'>): boolean {
  return Boolean(select?.steps?.length || select?.limits?.length);
}

/** Whether there is more in it than settings and rules. */
export function holdsWork({ history, runs, comparisons, view }: Work & Partial<Contents>): boolean {
  const lists = [history?.edits, runs, comparisons, view.sources?.recordings];
  return (
    lists.some((list) => list?.length) ||
    Boolean(view.pseudo?.proposal ?? view.simulation?.simulation ?? view.race?.run)
  );
}
