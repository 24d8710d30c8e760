import type { Work, WorkChange } from './project.ts';

/** A later entry takes the place of an earlier one with its id. */
function merged<Entry extends { id: string }>(
  earlier: Entry[] = [],
  later: Entry[] = [],
  removed: string[] = [],
): Entry[] {
  const byId = new Map([...earlier, ...later].map((entry) => [entry.id, entry]));
  return [...byId.values()].filter(({ id }) => !removed.includes(id));
}

export function changed(work: Partial<Work>, change: WorkChange): Work {
  return {
    runs: merged(work.runs, change.runs, change.removed),
    comparisons: merged(work.comparisons, change.comparisons, change.removed),
    view: { ...work.view, ...change.view },
  };
}

/** One change that does what these two would. */
export function followedBy(first: WorkChange = {}, second: WorkChange = {}): WorkChange {
  return {
    ...changed(first, second),
    removed: [...(first.removed ?? []), ...(second.removed ?? [])],
  };
}
