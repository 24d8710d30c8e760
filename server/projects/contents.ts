import { z } from 'zod';
import { openOptions } from '../../protocol/calls/calls.ts';
import { roles, splits } from '../../protocol/dataset/dataset.ts';
import { historySchema } from '../../protocol/dataset/edits.ts';
import { savedExperiment, savedRun } from '../../protocol/project/project.ts';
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

/** All that a project holds. In memory its paths are absolute. */
export const contentsSchema = z.object({
  sources: z.array(source).min(1),
  reading,
  /** What the sources and the reading came to. */
  rows: z.record(z.enum(splits), z.int().nonnegative()),
  roles: z.partialRecord(z.enum(roles), z.array(z.string())),
  history: historySchema,
  runs: z.array(savedRun),
  comparisons: z.array(savedExperiment),
  view: savedView,
});
export type Contents = z.infer<typeof contentsSchema>;

export function rowCountOf({ rows }: Pick<Contents, 'rows'>): number {
  return rows.train + rows.validation + rows.test;
}

/** Whether there is more in it than settings. */
export function holdsWork({ history, runs, comparisons, view }: Contents): boolean {
  const lists = [history.edits, runs, comparisons, view.select?.pins.in, view.select?.pins.out];
  return (
    lists.some((list) => list?.length) ||
    Boolean(view.pseudo?.proposal ?? view.simulation?.simulation ?? view.race?.run)
  );
}
