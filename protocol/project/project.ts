import { z } from 'zod';
import { run } from '../calls/call-parts.ts';
import { openOptions, type DatasetHandle } from '../calls/calls.ts';
import { packedExperiment } from './packed.ts';
import { savedView, type SavedView } from './saved-view.ts';

const kept = {
  id: z.string(),
  savedAt: z.iso.datetime({ offset: true }),
  /** The key of the edits that it was made under. Null: under other roles or features. */
  edits: z.string().nullable(),
};

export const savedRun = z.object({
  ...kept,
  name: z.string(),
  run,
  /** How many rows it kept. */
  rows: z.int().nonnegative(),
});
export type SavedRun = z.infer<typeof savedRun>;

export const savedExperiment = packedExperiment.extend(kept);
export type SavedExperiment = z.infer<typeof savedExperiment>;

/** All that the window keeps in a project, beside the edits. */
export interface Work {
  runs: SavedRun[];
  /** Experiments of every kind. */
  comparisons: SavedExperiment[];
  view: SavedView;
}

/** It names only what has changed, so that two windows do not undo each other's work. */
export const workChange = z.strictObject({
  runs: z.array(savedRun).optional(),
  comparisons: z.array(savedExperiment).optional(),
  /** The ids of runs and comparisons. */
  removed: z.array(z.string()).optional(),
  view: savedView.optional(),
});
export type WorkChange = z.infer<typeof workChange>;

/** Where a project is kept. */
export interface ProjectPlace {
  path: string;
  name: string;
  /** In Winnow's own folder, rather than where the curator has put it. */
  automatic: boolean;
}

export interface RecentProject extends ProjectPlace {
  /** When it was last saved or opened. */
  usedAt: string;
  /** Null for a file that cannot be read: opening it says why. */
  holds: {
    rows: number;
    steps: number;
    edits: number;
    runs: number;
    comparisons: number;
    recordings?: number;
  } | null;
}

/** How the rows differed when the project last met changed data. */
export const sourceChange = z.object({
  /** As `packRows` writes them. */
  added: z.base64(),
  changed: z.base64(),
  counts: z.object({ added: z.int(), changed: z.int(), gone: z.int() }),
});
export type SourceChange = z.infer<typeof sourceChange>;

export interface OpenProject extends ProjectPlace, Work {
  /** Why the last save failed; null if it did not. */
  failure: string | null;
  /**
   * For a project just begun: another one with work on the same data. If that has other files of the
   * same names, `located` puts these in their place.
   */
  earlier: (RecentProject & Pick<ProjectOpening, 'located'>) | null;
  sourceChange?: SourceChange;
  /** What became of the work, if this opening had to carry it over to other rows or labels. */
  notes: string[];
  /** How many rows have decisions but are no longer in the data. */
  aside: number;
}

export const projectOpening = z.strictObject({
  path: z.string(),
  /** Where sources now lie, by their position in the project. */
  located: z.record(z.string(), z.string()).optional(),
  /**
   * Begins a new project on changed sources: with the roles alone, or with all the work. A project
   * of format 1 has no row keys, so its work is then carried by position.
   */
  carryOver: z.enum(['roles', 'work']).optional(),
  /** The data to read in place of the project's own. The work follows its rows there. */
  instead: z.strictObject({ paths: z.array(z.string()).min(1), options: openOptions }).optional(),
});
export type ProjectOpening = z.infer<typeof projectOpening>;

export interface SourceTrouble {
  position: number;
  path: string;
  isFolder: boolean;
  state: 'missing' | 'changed';
}

/** A draft that is ready to open, or what stands in its way. */
export type ProjectDraft = { handle: DatasetHandle } | { troubles: SourceTrouble[] };

export const savingAs = z.strictObject({
  path: z.string().min(1),
  replace: z.boolean().optional(),
});
