/** What becomes of a project's work when its data is read again. */
import { isDeepStrictEqual } from 'node:util';
import { NO_HISTORY } from '../../protocol/dataset/edits.ts';
import { InputError } from '../../protocol/errors.ts';
import type { Contents } from './contents.ts';
import { haveSameContent } from './sources.ts';

type Found = Pick<Contents, 'sources' | 'reading' | 'rows' | 'roles'>;

/** Whether every earlier row could still have its number. Held-out rows follow the training rows. */
function hasRoomForRows({ rows }: Found, now: Found): boolean {
  const allTrain = rows.validation + rows.test === 0;
  return allTrain ? now.rows.train >= rows.train : isDeepStrictEqual(rows, now.rows);
}

/** Under other roles or features the results are stale, and most of the view means nothing. */
export function outdated({ runs, comparisons, view }: Contents): Partial<Contents> {
  return {
    runs: runs.map((run) => ({ ...run, edits: null })),
    comparisons: comparisons.map((comparison) => ({ ...comparison, edits: null })),
    view: { select: view.select },
  };
}

/**
 * A project goes on if its rows are the same. Otherwise a new one begins, which is blank unless the
 * curator has asked for work to be `carried` over from sources that have changed.
 */
export function successor(
  name: string,
  found: Found,
  before: Contents | undefined,
  carried: Contents | undefined,
): { goesOn: boolean; contents: Contents } {
  if (before && haveSameContent(before.sources, found.sources)) {
    if (isDeepStrictEqual(before.rows, found.rows)) return { goesOn: true, contents: before };
  }
  if (before?.history.applied) {
    throw new InputError(
      `${name}: read this way it has other rows, so your edits would not fit. Undo them first.`,
    );
  }
  if (carried && !hasRoomForRows(carried, found)) {
    throw new InputError(
      `${name}: it has lost rows, or its held-out rows have moved, so your edits would not fit.`,
    );
  }
  const work = carried
    ? { ...carried, ...outdated(carried) }
    : { history: NO_HISTORY, runs: [], comparisons: [], view: {} };
  return { goesOn: false, contents: { ...work, ...found } };
}
